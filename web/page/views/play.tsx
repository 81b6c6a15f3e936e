// The view Play: one puzzle to solve here.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { blanks, cellAt, entryOf, isGarbled, partialSquare } from "../cells.ts";
import { attempt, Failure } from "../library/calls.ts";
import { inspect, problemFile } from "../library/instant.ts";
import type { Hint, Inspection, Puzzle as Made } from "../library/types.ts";
import { Board, mistakesIn, useSelection } from "../parts/board.tsx";
import { Button, Offers, Section, UndoButtons } from "../parts/controls.tsx";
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
import { select } from "../session.ts";
import type { Document } from "../session.ts";
import type { Form, Of } from "../work/content.ts";
import { findOrAdd } from "../work/items.ts";

type Puzzle = Of<"puzzle">;

export const NO_PUZZLE: Puzzle = { kind: "puzzle", file: "", level: null, entries: blanks(4) };

/** What the last action said. It holds only while the puzzle has these entries. */
interface Said {
  about: string;
  status: Status;
  blamed?: number[];
}

export function PlayView({
  document,
  isShown,
  problem,
}: {
  document: Document<Puzzle>;
  isShown: boolean;
  problem: Form;
}): VNode {
  const { id, content, edit } = document;
  const [maker, helper] = [useJob(), useJob()];
  const [choices, setChoices] = useState(FIRST_CHOICES);
  const [said, setSaid] = useState<Said | null>(null);
  const { cells, start, now } = useMemo(() => positionOf(content), [content]);
  const [selected, selectCell] = useSelection(id, Math.sqrt(cells.length));
  const about = (entries: string[]): string => id + JSON.stringify(entries);
  const say = (status: Status, blamed?: number[], entries = cells): void =>
    setSaid({ about: about(entries), status, blamed });
  useEffect(helper.cancel, [about(cells)]);

  const make = (recipe: Recipe): void => {
    scrollTo(0, 0);
    maker.run(
      async (engine) => select("puzzle", findOrAdd(contentOf((await makePuzzles(engine, recipe, 1)).puzzles[0]))),
      (failure) => say(notMade("puzzle", failure)),
    );
  };
  const makeAnother = (): void => make(recipeOf(choices, problem));
  useEffect(() => {
    if (isShown && content.file === "" && !maker.isBusy) {
      makeAnother();
    }
  }, [isShown]);

  const hint = (position: Inspection): void => {
    helper.run(
      async (engine) => {
        const settings = { entries: partialSquare(cells, position) };
        const { hint } = await engine.run({ problem: { file: content.file }, operation: "hint", settings });
        const [step] = hint.steps;
        const cell = step && cellAt(step.row, step.column, hint.order);
        const entries = step && cell !== undefined ? cells.with(cell, String(step.value)) : cells;
        say(
          statusOf(hint),
          hint.wrong.map((place) => cellAt(...place, hint.order)),
          entries,
        );
        if (cell !== undefined) {
          selectCell(cell);
          edit(() => ({ entries }));
        }
      },
      ({ kind, message }) =>
        say(
          kind === "stopped"
            ? { verdict: "the hint was stopped" }
            : { verdict: "not quite", remark: message, tone: "bad" },
        ),
    );
  };
  const place = (text: string): void => {
    if (selected === null || start?.given[selected] !== null) {
      say({ verdict: "select an empty cell first", remark: "then press the value that goes there" });
    } else {
      edit(() => ({ entries: cells.with(selected, text) }));
    }
  };

  const running = [maker, helper].find((job) => job.isBusy);
  const current = said?.about === about(cells) ? said : null;
  const isSolved = now?.faults?.length === 0;
  const status = maker.isBusy
    ? { verdict: "making a puzzle…" }
    : current && !(isSolved && current.status.tone === "good")
      ? current.status
      : standing(content, cells, now);
  const [label, action] = running
    ? ["Stop", running.stop]
    : now && !isSolved
      ? ["Hint", () => hint(now)]
      : ["New puzzle", makeAnother];
  const board = start && (
    <Board
      label="The puzzle"
      cells={cells}
      fixed={start.given}
      inspection={now}
      blamed={current?.blamed}
      selected={selected}
      onSelect={selectCell}
      onEdit={(entries, group) => edit(() => ({ entries }), group)}
      onStep={document.step}
      hasValueButtons
    />
  );
  return (
    <Layout
      name="Play"
      isShown={isShown}
      goal={start ? rulesInWords(start, { withGiven: false }) : []}
      status={status}
      isBusy={Boolean(running)}
      board={board}
    >
      {start && (
        <div class="values" role="group" aria-label="The values to place">
          {start.unused.map((value) => (
            <span key={value} class={now?.unused.includes(value) ? undefined : "used"}>
              <Button onPress={() => place(String(value))}>{value}</Button>
            </span>
          ))}
          <Button label="Erase" onPress={() => place("")}>
            ⌫
          </Button>
        </div>
      )}
      <div class="row actions">
        <Button isPrimary onPress={action}>
          {label}
        </Button>
        {start && <SaveMenu content={content} entries={[problemEntry({ file: content.file })]} />}
        <UndoButtons document={document} />
      </div>
      <Section title="Another puzzle">
        <PuzzleChoices choices={choices} problem={problem} onChange={setChoices} />
        <div class="row">
          <Button onPress={makeAnother}>Make a puzzle</Button>
          <span class="note">This one stays under My work.</span>
        </div>
      </Section>
      <Section title="Examples">
        <Offers offers={puzzleExamples(make)} />
      </Section>
    </Layout>
  );
}

function contentOf({ problem, order, residuum, additive, associated, pandiagonal, given, level }: Made): Puzzle {
  const file = problem ?? problemFile({ residuum: residuum ?? undefined, additive, associated, pandiagonal, given });
  return { kind: "puzzle", file, level, entries: blanks(order) };
}

/** The puzzle before any entry, and with them. Both are null if there is no puzzle that can be read. */
function positionOf({ file, entries }: Puzzle): { cells: string[]; start: Inspection | null; now: Inspection | null } {
  const start = attempt(() => inspect({ file }));
  if (start instanceof Failure) {
    return { cells: entries, start: null, now: null };
  }
  const cells = start.given.map((given, cell) => (given === null ? (entries[cell] ?? "") : ""));
  return { cells, start, now: inspect({ file }, cells.map(entryOf)) };
}

function standing({ file, level }: Puzzle, cells: string[], now: Inspection | null): Status {
  if (now === null) {
    return file === "" ? { verdict: "there is no puzzle yet" } : { verdict: "this puzzle is damaged", tone: "bad" };
  }
  const [mistake] = mistakesIn(cells, now);
  if (now.faults?.length === 0) {
    return { verdict: "solved!", remark: "every rule is met", tone: "good" };
  } else if (cells.every((text, cell) => text !== "" || now.given[cell] !== null)) {
    return { verdict: "full, but not right yet", remark: mistake, tone: "bad" };
  } else if (cells.some(isGarbled) || now.foreign.length > 0) {
    return { verdict: "not quite", remark: mistake, tone: "bad" };
  }
  return {
    verdict: level ? `${level.startsWith("e") ? "an" : "a"} ${level} puzzle` : "a puzzle",
    remark: "select an empty cell, and press or type its value",
  };
}

function statusOf({ status, steps: [step], wrong, message }: Hint): Status {
  if (step) {
    return { verdict: "a hint", remark: step.message, tone: "good" };
  }
  // With no entry to blame, the message is about the search.
  return status === "wrong" && wrong.length > 0
    ? { verdict: "not quite", remark: message, tone: "bad" }
    : { verdict: status === "wrong" ? "this puzzle has no solution" : "no hint was found", tone: "bad" };
}
