// What Play and Print share: the choice of puzzles, and the search for them.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import { attempt, Failure } from "../library/calls.ts";
import type { Engine } from "../library/engine.ts";
import { inspect } from "../library/instant.ts";
import { exampleFiles } from "../library/packed.ts";
import type { Level, Puzzle } from "../library/types.ts";
import { copyOf, plainForm, specOf, withFile } from "../problem.ts";
import type { Form } from "../work/content.ts";
import { Choice, range, Tick } from "./controls.tsx";
import type { Offer } from "./controls.tsx";
import type { Status } from "./layout.tsx";

/** The library's limits. No smaller order has a puzzle. */
const [MIN_ORDER, MAX_ORDER, MAX_EXPERT_CELLS] = [3, 12, 49];

export interface Choices {
  order: number;
  level: Level;
  /** The most blanks in a puzzle. */
  blanks?: number;
  isFromFind: boolean;
}

export const FIRST_CHOICES: Choices = { order: 4, level: "easy", isFromFind: false };

export interface Recipe {
  form: Form;
  level: Level | "graded";
  blanks?: number;
}

/** The levels that a problem can have. */
function levelsOf(form: Form): Level[] {
  const inspection = attempt(() => inspect(specOf(form)));
  if (inspection instanceof Failure || form.order < MIN_ORDER || form.order > MAX_ORDER) {
    return [];
  }
  const blanks = inspection.given.filter((value) => value === null).length;
  // A full square is the solution, so any of its cells may be blanked.
  const isLarge = (blanks || form.order ** 2) > MAX_EXPERT_CELLS;
  return isLarge ? ["easy", "medium", "hard"] : ["easy", "medium", "hard", "expert"];
}

/** `problem` is the one in Find. */
export function recipeOf({ order, level, blanks, isFromFind }: Choices, problem: Form): Recipe & { level: Level } {
  const form = isFromFind && levelsOf(problem).length > 0 ? copyOf(problem) : plainForm(order);
  return { form, level: levelsOf(form).includes(level) ? level : "hard", blanks };
}

export function PuzzleChoices({
  choices,
  problem,
  onChange,
}: {
  choices: Choices;
  problem: Form;
  onChange: (choices: Choices) => void;
}): VNode {
  // Every keystroke in any view draws this again.
  const { form, level } = useMemo(() => recipeOf(choices, problem), [choices, problem]);
  const levels = useMemo(() => levelsOf(form), [form]);
  const canUseFind = useMemo(() => levelsOf(problem).length > 0, [problem]);
  const isFromFind = choices.isFromFind && canUseFind;
  return (
    <>
      <div class="row">
        <Choice
          label="Order"
          value={form.order}
          options={range(MIN_ORDER, MAX_ORDER)}
          isDisabled={isFromFind}
          onChoose={(order) => onChange({ ...choices, order })}
        />
        <Choice label="Level" value={level} options={levels} onChoose={(level) => onChange({ ...choices, level })} />
        <Choice
          label="Blanks"
          value={choices.blanks ?? 0}
          options={[[0, "any number"], ...range(3, 8).map((most): [number, string] => [most, `at most ${most}`])]}
          onChoose={(blanks) => onChange({ ...choices, blanks: blanks || undefined })}
        />
      </div>
      {canUseFind ? (
        <Tick isOn={isFromFind} onToggle={(isOn) => onChange({ ...choices, isFromFind: isOn })}>
          Use the order, rules and given cells of the problem in Find.
        </Tick>
      ) : (
        <p class="note">
          To use the problem in Find, give it an order from {MIN_ORDER} to {MAX_ORDER} and rules that can be read.
        </p>
      )}
    </>
  );
}

export function puzzleExamples(make: (recipe: Recipe) => void): Offer[] {
  const sudoku = (): Form => ({ ...plainForm(6), ...withFile(plainForm(6), exampleFiles.sudoku ?? "") });
  return [
    {
      name: "First steps",
      about: "Order 3, where some line always has just one blank.",
      take: () => make({ form: plainForm(3), level: "easy" }),
    },
    {
      name: "Crossing lines",
      about: "Order 4, where you must look at two lines together.",
      take: () => make({ form: plainForm(4), level: "medium" }),
    },
    {
      name: "Sudoku",
      about: "Order 6, where six boxes have the residuum too.",
      take: () => make({ form: sudoku(), level: "easy" }),
    },
  ];
}

export function levelsIn({ level }: Recipe): Level[] {
  return level === "graded" ? ["easy", "medium", "hard"] : [level];
}

/** At least one puzzle, and the seed that gave them. `made` sees the number so far. */
export async function makePuzzles(
  engine: Engine,
  recipe: Recipe,
  limit: number,
  made: (count: number) => void = () => undefined,
): Promise<{ puzzles: [Puzzle, ...Puzzle[]]; seed: number }> {
  const seed = Math.floor(Math.random() * 1e6);
  let count = 0;
  const { form, level, blanks } = recipe;
  const settings = { level: levelsIn(recipe), limit, blanks, seed };
  const request = { problem: specOf(form), operation: "puzzle", settings } as const;
  const { puzzles: result } = await engine.run(request, { made: () => made(++count) });
  const [first, ...others] = result.puzzles;
  if (!first) {
    throw new Failure(
      result.complete ? `this problem has no ${level} puzzle` : `no ${level} puzzle was found, though there may be one`,
    );
  }
  return { puzzles: [first, ...others], seed };
}

export function notMade(thing: string, { kind, message }: Failure): Status {
  return kind === "stopped"
    ? { verdict: `stopped, so no new ${thing} was made` }
    : { verdict: `no new ${thing} was made`, remark: message, tone: "bad" };
}
