// The view Print: a sheet of puzzles with its key. It is made once, and every printout and file is of that one.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { download } from "../files.ts";
import { attempt, Failure } from "../library/calls.ts";
import type { Bytes, FileCall, ProblemSpec } from "../library/calls.ts";
import { inspect } from "../library/instant.ts";
import { Engine } from "../library/engine.ts";
import { Button, Choice, Command, Field, Offers, range, Section, Tick } from "../parts/controls.tsx";
import { useJob } from "../parts/job.ts";
import { Layout, rulesInWords } from "../parts/layout.tsx";
import type { Status } from "../parts/layout.tsx";
import {
  FIRST_CHOICES,
  levelsIn,
  makePuzzles,
  notMade,
  PuzzleChoices,
  puzzleExamples,
  recipeOf,
} from "../parts/puzzle-maker.tsx";
import type { Recipe } from "../parts/puzzle-maker.tsx";
import { problemEntry, SaveMenu } from "../parts/save-menu.tsx";
import type { MenuEntry } from "../parts/save-menu.tsx";
import { flags, plainForm, shellWord, specOf } from "../problem.ts";
import { select } from "../session.ts";
import type { Document } from "../session.ts";
import { counted } from "../words.ts";
import type { Form, Of } from "../work/content.ts";
import { findOrAdd } from "../work/items.ts";

type Sheet = Of<"sheet">;

export const NO_SHEET: Sheet = { kind: "sheet", form: plainForm(4), level: "easy", seed: 0, puzzles: [] };

/** The size of a page, in millimetres. */
const [PAGE_WIDTH, PAGE_HEIGHT] = [210, 279];

const FILES = [
  ["The sheet as PDF, on A4", "puzzles.pdf", { format: "pdf" }],
  ["The sheet as PDF, on Letter", "puzzles.pdf", { format: "pdf", paper: "letter" }],
  ["The sheet as LaTeX", "puzzles.tex", { format: "latex" }],
  ["A workbook for pupils (xlsx)", "puzzles.xlsx", { format: "xlsx" }],
  ["A workbook with the key (xlsx)", "puzzles-with-key.xlsx", { format: "xlsx", key: true }],
] as const;

interface FileKind {
  format: string;
  paper?: "a4" | "letter";
  key?: boolean;
}

function fileCall(sheet: Sheet, { format, paper = "a4", key = false }: FileKind): FileCall {
  const { form, blanks, title, explain = false, seed, puzzles } = sheet;
  // A sheet that fell short may have fewer puzzles than levels.
  const level = levelsIn(sheet).slice(0, puzzles.length);
  const settings = { level, limit: puzzles.length, blanks, title, explain, seed, key };
  return { call: "sheet_file", problem: specOf(form), settings, paper, puzzles, format };
}

function command(sheet: Sheet, spec: ProblemSpec): string {
  const { blanks, title, explain, seed, puzzles } = sheet;
  return [
    `subsq-sat puzzle ${flags(spec)} --level ${levelsIn(sheet).join(",")} --limit ${puzzles.length} --seed ${seed}`,
    ...(blanks === undefined ? [] : [`--blanks ${blanks}`]),
    ...(title === undefined ? [] : [`--title=${shellWord(title)}`]),
    ...(explain ? ["--explain"] : []),
  ].join(" ");
}

/** Each file has a worker of its own, so that saving one never stops other work. */
async function saveFile(name: string, call: FileCall): Promise<void> {
  const engine = new Engine();
  download(name, await engine.file(call));
  engine.close();
}

export function PrintView({
  document,
  isShown,
  problem,
}: {
  document: Document<Sheet>;
  isShown: boolean;
  problem: Form;
}): VNode {
  const { id, content } = document;
  const maker = useJob();
  const [choices, setChoices] = useState(FIRST_CHOICES);
  const [size, setSize] = useState(6);
  const [isGraded, setGraded] = useState(false);
  const [title, setTitle] = useState("");
  const [explain, setExplain] = useState(false);
  const [said, setSaid] = useState<{ id: string; status: Status } | null>(null);
  const [progress, setProgress] = useState<Status>({ verdict: "" });
  const preview = usePreview(content, isShown);
  const hasSheet = content.puzzles.length > 0;
  const spec = useMemo(() => attempt(() => specOf(content.form)), [content]);

  const make = (recipe: Recipe): void => {
    const made = (count: number): void =>
      setProgress({ verdict: `making a sheet: ${count} of ${size} puzzles are ready…`, progress: count / size });
    made(0);
    scrollTo(0, 0);
    maker.run(
      async (engine) => {
        const { puzzles, seed } = await makePuzzles(engine, recipe, size, made);
        const sheet = findOrAdd({ kind: "sheet", ...recipe, title: title.trim() || undefined, explain, seed, puzzles });
        const remark = `${size} were asked for, but no more were found`;
        setSaid(
          puzzles.length < size
            ? { id: sheet, status: { verdict: `a sheet of only ${counted(puzzles.length, "puzzle")}`, remark } }
            : null,
        );
        select("sheet", sheet);
      },
      (failure) => setSaid({ id, status: notMade("sheet", failure) }),
    );
  };
  const makeAnother = (): void => make({ ...recipeOf(choices, problem), ...(isGraded && { level: "graded" }) });

  const isReady = preview !== null && !(preview instanceof Failure);
  const [label, action] = maker.isBusy
    ? ["Stop", maker.stop]
    : hasSheet
      ? ["Print", () => print()]
      : ["Make a sheet", makeAnother];
  const files = FILES.map(([label, name, kind]): MenuEntry => [label, () => saveFile(name, fileCall(content, kind))]);
  const choose = (
    <>
      <PuzzleChoices choices={choices} problem={problem} onChange={setChoices} />
      <Tick isOn={isGraded} onToggle={setGraded}>
        In place of one level, go from easy through medium to hard.
      </Tick>
      <Tick isOn={explain} onToggle={setExplain}>
        Explain each step in the key.
      </Tick>
      <Field label="Title" value={title} placeholder="Magic squares of subtraction" onType={setTitle} />
      <div class="row">
        <Choice label="Puzzles" value={size} options={[4, 6, 12, 24]} onChoose={setSize} />
        {hasSheet && <Button onPress={makeAnother}>Make a new sheet</Button>}
      </div>
    </>
  );
  return (
    <Layout
      name="Print"
      isShown={isShown}
      goal={
        hasSheet && !(spec instanceof Failure)
          ? rulesInWords(inspect(spec))
          : ["make a sheet of puzzles for a class, with an answer key on pages of its own"]
      }
      status={maker.isBusy ? progress : said?.id === id ? said.status : standing(content, preview)}
      isBusy={maker.isBusy}
      board={isReady && <Pages {...preview} />}
    >
      <div class="row actions">
        <Button isPrimary isDisabled={label === "Print" && !isReady} onPress={action}>
          {label}
        </Button>
        {hasSheet && !(spec instanceof Failure) && (
          <SaveMenu content={content} entries={[...files, problemEntry(spec)]} />
        )}
      </div>
      {hasSheet ? <Section title="Another sheet">{choose}</Section> : choose}
      <Section title="Examples">
        <Offers offers={puzzleExamples(make)} />
      </Section>
      {hasSheet && !(spec instanceof Failure) && (
        <Section title="Details">
          <Command text={command(content, spec)} />
        </Section>
      )}
    </Layout>
  );
}

interface Preview {
  source: string;
  pages: number;
}

/** The sheet as a picture, once the library has shown anew that each puzzle has one solution. */
function usePreview(sheet: Sheet, isShown: boolean): Preview | Failure | null {
  const job = useJob();
  const [drawn, setDrawn] = useState<{ sheet: Sheet; result: Preview | Failure } | null>(null);
  const show = (result: Preview | Failure): void => {
    if (drawn && !(drawn.result instanceof Failure)) {
      URL.revokeObjectURL(drawn.result.source);
    }
    setDrawn({ sheet, result });
  };
  useEffect(() => {
    if (isShown && sheet.puzzles.length > 0 && drawn?.sheet !== sheet) {
      job.run(async (engine) => show(previewOf(await engine.file(fileCall(sheet, { format: "svg" })))), show);
    }
  }, [sheet, isShown]);
  return drawn?.sheet === sheet ? drawn.result : null;
}

function previewOf(svg: Bytes): Preview {
  const height = /height="(\d+)mm"/.exec(new TextDecoder().decode(svg.subarray(0, 300)))?.[1];
  return {
    source: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })),
    pages: Number(height) / PAGE_HEIGHT,
  };
}

/** The pages stand one below the other in the picture. What is shown here is also what is printed. */
function Pages({ source, pages }: Preview): VNode {
  return (
    <div class="pages" role="group" aria-label="The sheet" tabIndex={0}>
      {range(0, pages - 1).map((page) => (
        <div key={page} class="page">
          <img
            src={source}
            alt={`Page ${page + 1} of ${pages}`}
            style={{ marginTop: `${(-100 * page * PAGE_HEIGHT) / PAGE_WIDTH}%` }}
          />
        </div>
      ))}
    </div>
  );
}

function standing({ puzzles, level }: Sheet, preview: Preview | Failure | null): Status {
  if (puzzles.length === 0) {
    return { verdict: "there is no sheet yet", remark: "choose its order and level" };
  } else if (preview instanceof Failure) {
    return { verdict: "this sheet cannot be printed", remark: preview.message, tone: "bad" };
  } else if (preview === null) {
    return { verdict: "drawing the sheet…" };
  }
  const remark = "each has exactly one solution. The key follows on pages of its own";
  return { verdict: `a sheet of ${counted(puzzles.length, `${level} puzzle`)}`, remark, tone: "good" };
}
