// The four kinds of work, as version 2 of stored work and links holds them. A later version must still read these.

import * as v from "valibot";

export const VERSION = 2;
export const MAX_ORDER = 32;

const isOrder = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= MAX_ORDER;

export const Order = v.pipe(v.number(), v.check(isOrder));
export const Cells = v.pipe(
  v.array(v.string()),
  v.check((cells) => isOrder(Math.sqrt(cells.length))),
);

const Integer = v.pipe(v.number(), v.safeInteger());
const Level = v.picklist(["easy", "medium", "hard", "expert"]);

/** One value for each order that has been used, so that a change of order loses nothing. */
function byOrder<Value>(
  schema: v.GenericSchema<Value>,
  cellsOf: (value: Value) => unknown[],
): v.GenericSchema<Record<string, Value>> {
  const hasItsOrder = ([order, value]: [string, Value]): boolean => cellsOf(value).length === Number(order) ** 2;
  return v.pipe(
    v.record(v.string(), schema),
    v.check((all) => Object.entries(all).every(hasItsOrder)),
  );
}

/** The residuum and the given cells, as they are typed. */
const Board = v.object({ residuum: v.string(), cells: Cells });

/** A problem as it is typed. The other parts add to the `file`, and `order` follows it. */
const Form = v.object({
  order: Order,
  values: v.string(),
  additive: v.boolean(),
  associated: v.boolean(),
  pandiagonal: v.boolean(),
  file: v.string(),
  boards: byOrder(Board, (board) => board.cells),
});

/** The square on the screen. It is shown as an answer only while it passes the checker. */
const Found = v.object({
  square: v.array(Integer),
  /** What the search said of it, which holds only for that `question`. No link has this. */
  search: v.nullable(
    v.object({
      question: v.string(),
      verdict: v.string(),
      remark: v.string(),
      command: v.string(),
      details: v.string(),
    }),
  ),
});

const Problem = v.object({
  kind: v.literal("problem"),
  ...Form.entries,
  /** Whether the residuum came with an example, and so gives way to rules of the visitor's own. */
  isResiduumPreset: v.boolean(),
  objective: v.object({ direction: v.picklist(["any", "minimize", "maximize"]), name: v.string() }),
  found: byOrder(Found, (found) => found.square),
});

const Check = v.object({ kind: v.literal("check"), ...Form.entries, entries: byOrder(Cells, (cells) => cells) });

/** `file` is a problem file with one solution. */
const Puzzle = v.object({ kind: v.literal("puzzle"), file: v.string(), level: v.nullable(Level), entries: Cells });

const Rows = v.array(v.array(Integer));

const Sheet = v.object({
  kind: v.literal("sheet"),
  form: Form,
  /** "graded" runs from easy to hard. */
  level: v.union([Level, v.literal("graded")]),
  blanks: v.optional(Integer),
  title: v.optional(v.string()),
  explain: v.optional(v.boolean()),
  seed: Integer,
  puzzles: v.pipe(
    v.array(v.object({ given: v.array(v.array(v.nullable(Integer))), square: Rows })),
    v.minLength(1),
    v.maxLength(100),
  ),
});

export const Content = v.variant("kind", [Problem, Check, Puzzle, Sheet]);

export type Board = v.InferOutput<typeof Board>;
export type Form = v.InferOutput<typeof Form>;
export type Found = v.InferOutput<typeof Found>;
export type Content = v.InferOutput<typeof Content>;
export type Kind = Content["kind"];
export type Of<K extends Kind> = Extract<Content, { kind: K }>;

export const ANY_SQUARE = { direction: "any", name: "largest" } as const;

export function problemOf(form: Form): Of<"problem"> {
  return { kind: "problem", ...form, isResiduumPreset: false, objective: ANY_SQUARE, found: {} };
}

/** Why a text holds no work that can be shown. */
export class Unreadable extends Error {}

/** Reads JSON with a `version`. */
export function parse<Value>(schema: v.GenericSchema<unknown, Value>, text: string): Value | Unreadable {
  try {
    const record: unknown = JSON.parse(text);
    const isLater = v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), record);
    return isLater ? new Unreadable("needs a newer version of this page") : v.parse(schema, record);
  } catch {
    return new Unreadable("is damaged");
  }
}
