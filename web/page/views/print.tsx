// The view Print: a sheet of puzzles with its key. It is made once, and every printout and file is of that one.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { download } from "../files.ts";
import { attempt, Failure } from "../library/calls.ts";
import type { Bytes, FileCall } from "../library/calls.ts";
import { inspect } from "../library/instant.ts";
import { Engine } from "../library/engine.ts";
import { Button, Choice, Command, Offers, range, Section } from "../parts/controls.tsx";
import { useJob } from "../parts/job.ts";
import { Layout, rulesInWords } from "../parts/layout.tsx";
import type { Status } from "../parts/layout.tsx";
import {
  FIRST_CHOICES,
  makePuzzles,
  notMade,
  PuzzleChoices,
  puzzleExamples,
  recipeOf,
} from "../parts/puzzle-maker.tsx";
import type { Recipe } from "../parts/puzzle-maker.tsx";
import { problemEntry, SaveMenu } from "../parts/save-menu.tsx";
import type { MenuEntry } from "../parts/save-menu.tsx";
import { flags, plainForm, specOf } from "../problem.ts";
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
  ["The sheet as a picture (SVG)", "svg", "puzzles.svg", true],
  ["The sheet as LaTeX", "latex", "puzzles.tex", true],
  ["A workbook for pupils (xlsx)", "xlsx", "puzzles.xlsx", false],
  ["A workbook with the key (xlsx)", "xlsx", "puzzles-with-key.xlsx", true],
] as const;

function fileCall({ form, level, puzzles }: Sheet, format: string, key: boolean): FileCall {
  return { call: "sheet_file", problem: specOf(form), level, puzzles, format, key };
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
        const sheet = findOrAdd({ kind: "sheet", ...recipe, seed, puzzles });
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
  const makeAnother = (): void => make(recipeOf(choices, problem));

  const isReady = preview !== null && !(preview instanceof Failure);
  const [label, action] = maker.isBusy
    ? ["Stop", maker.stop]
    : hasSheet
      ? ["Print", () => print()]
      : ["Make a sheet", makeAnother];
  const files = FILES.map(([label, format, name, key]): MenuEntry => [
    label,
    () => saveFile(name, fileCall(content, format, key)),
  ]);
  const choose = (
    <>
      <PuzzleChoices choices={choices} problem={problem} onChange={setChoices} />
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
          <Command
            text={`subsq-sat puzzle ${flags(spec)} --level ${content.level} --limit ${content.puzzles.length} --seed ${content.seed}`}
          />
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
      job.run(async (engine) => show(previewOf(await engine.file(fileCall(sheet, "svg", true)))), show);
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
