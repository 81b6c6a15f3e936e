// The question of the view Find, for the library and as the command's flags.

import { entriesOf } from "./cells.ts";
import type { Question } from "./protocol.ts";
import { state } from "./state.ts";

export const CONSTRAINTS = ["additive", "associated", "pandiagonal"] as const;

/** All but its given cells. */
export function rules(): Question {
  const { order, file, residuum, values, additive, associated, pandiagonal } = state.find;
  return { order, file, residuum, values, additive, associated, pandiagonal };
}

/** It throws if a cell holds no number. */
export function question(): Question {
  return { ...rules(), given: entriesOf(state.find.cells) };
}

/** What the flags cannot say goes in the problem file, which the page can save. */
export function flags(asked: Question): string {
  const { order = 0, file = "", residuum = "", values = "", given = [] } = asked;
  if (file.trim() !== "" || given.some((entry) => entry !== null)) {
    return "--problem problem.toml";
  }
  const words = [`--order ${String(order)}`];
  for (const [flag, text] of Object.entries({ residuum, values })) {
    if (text.trim() !== "") {
      words.push(`--${flag} ${quoted(text.trim())}`);
    }
  }
  return [...words, ...CONSTRAINTS.filter((name) => asked[name]).map((name) => `--${name}`)].join(" ");
}

/** As one word of a POSIX shell. */
export function quoted(text: string): string {
  return /^[\w.]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
