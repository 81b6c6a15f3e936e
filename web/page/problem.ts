// The problem that a form states: for the library, and as the command's flags.

import { blanks, entryOf, isBlank, partialSquare, placeOf } from "./cells.ts";
import { attempt, Failure } from "./library/calls.ts";
import type { ProblemSpec } from "./library/calls.ts";
import { inspect } from "./library/instant.ts";
import type { Board, Form } from "./work/content.ts";

export const PROPERTIES = ["additive", "associated", "pandiagonal"] as const;

export function plainForm(order: number): Form {
  return { order, values: "", additive: false, associated: false, pandiagonal: false, file: "", boards: {} };
}

/** The changes to a form that give it this problem file. A file that cannot be read leaves the order as it is. */
export function withFile(form: Form, file: string): Pick<Form, "file" | "order"> {
  const inspection = attempt(() => inspect({ file }));
  return { file, order: inspection instanceof Failure ? form.order : inspection.order };
}

export function hasFile(form: Form): boolean {
  return form.file.trim() !== "";
}

export function boardOf(form: Form): Board {
  return form.boards[form.order] ?? { residuum: "", cells: blanks(form.order) };
}

export function withBoard(form: Form, change: Partial<Board>): Pick<Form, "boards"> {
  return { boards: { ...form.boards, [form.order]: { ...boardOf(form), ...change } } };
}

/** Only what states the problem: nothing of other orders, and no answer. */
export function copyOf(form: Form): Form {
  const { order, values, additive, associated, pandiagonal, file } = form;
  return { order, values, additive, associated, pandiagonal, file, boards: { [order]: boardOf(form) } };
}

/** The problem without the cells that are typed on its board. */
export function rulesOf(form: Form): ProblemSpec {
  const { order, file, values, additive, associated, pandiagonal } = form;
  const residuum = boardOf(form).residuum.trim();
  if (!/^(-?\d{1,15})?$/.test(residuum)) {
    throw new Failure("a residuum is a whole number, such as 18");
  }
  return {
    ...(hasFile(form) ? { file } : { order }),
    ...(residuum === "" ? {} : { residuum: Number(residuum) }),
    ...(values.trim() === "" ? {} : { values: values.trim() }),
    additive,
    associated,
    pandiagonal,
  };
}

/** The whole problem. It throws if any part is wrong. */
export function specOf(form: Form): ProblemSpec {
  const [rules, { cells }] = [rulesOf(form), boardOf(form)];
  const inspection = inspect(rules, cells.map(entryOf));
  if (isBlank(cells)) {
    return rules;
  }
  const given = partialSquare(cells, inspection);
  const repeated = inspection.repeated.findLast((cell) => cells[cell] !== "");
  if (repeated !== undefined) {
    throw new Failure(`the value in ${placeOf(repeated, form.order)} is in another cell too`);
  }
  inspect({ ...rules, given });
  return { ...rules, given };
}

/** What the flags cannot say goes in the problem file, which the page can save. */
export function flags(spec: ProblemSpec): string {
  if (spec.file !== undefined || spec.given !== undefined) {
    return "--problem problem.toml";
  }
  const words = (["order", "residuum", "values"] as const).flatMap((name) => {
    const value = spec[name];
    return value === undefined ? [] : [`--${name} ${shellWord(String(value))}`];
  });
  return [...words, ...PROPERTIES.filter((name) => spec[name]).map((name) => `--${name}`)].join(" ");
}

/** As one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
