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
const [MIN_ORDER, MAX_ORDER, MAX_HARD_BLANKS] = [3, 12, 49];

export interface Choices {
  order: number;
  level: Level;
  isFromFind: boolean;
}

export const FIRST_CHOICES: Choices = { order: 4, level: "easy", isFromFind: false };

export interface Recipe {
  form: Form;
  level: Level;
}

/** The levels that a problem can have. */
function levelsOf(form: Form): Level[] {
  const inspection = attempt(() => inspect(specOf(form)));
  if (inspection instanceof Failure || form.order < MIN_ORDER || form.order > MAX_ORDER) {
    return [];
  }
  const blanks = inspection.given.filter((value) => value === null).length;
  return blanks > MAX_HARD_BLANKS ? ["easy", "medium"] : ["easy", "medium", "hard"];
}

/** `problem` is the one in Find. */
export function recipeOf({ order, level, isFromFind }: Choices, problem: Form): Recipe {
  const form = isFromFind && levelsOf(problem).length > 0 ? copyOf(problem) : plainForm(order);
  return { form, level: levelsOf(form).includes(level) ? level : "medium" };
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

/** At least one puzzle, and the seed that gave them. `made` sees the number so far. */
export async function makePuzzles(
  engine: Engine,
  { form, level }: Recipe,
  limit: number,
  made: (count: number) => void = () => undefined,
): Promise<{ puzzles: [Puzzle, ...Puzzle[]]; seed: number }> {
  const seed = Math.floor(Math.random() * 1e6);
  let count = 0;
  const request = { problem: specOf(form), operation: "puzzle", settings: { level, limit, seed } } as const;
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
