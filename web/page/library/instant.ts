// The calls that need no search. They run on the page's own thread, so what is shown is never out of date.

import init, { call } from "../../built/library.js";
import { Failure, failureOf, parsed } from "./calls.ts";
import type { Bytes, FileCall, ProblemSpec } from "./calls.ts";
import { moduleBytes } from "./packed.ts";
import type { Inspection } from "./types.ts";

export interface ReadSquare {
  cells: string[];
  assumption: string | null;
  has_more: boolean;
}

export async function load(): Promise<void> {
  await init({ module_or_path: await moduleBytes() });
}

function ask(request: object, input: Uint8Array = new Uint8Array()): Bytes {
  try {
    return call(JSON.stringify(request), input) as Bytes;
  } catch (thrown) {
    throw Failure.from(failureOf(thrown));
  }
}

export function inspect(problem: ProblemSpec, entries?: (number | null)[]): Inspection {
  return parsed(ask({ call: "inspect", problem, entries })) as Inspection;
}

export function readSquare(input: Uint8Array): ReadSquare {
  return parsed(ask({ call: "read_square" }, input)) as ReadSquare;
}

/** The text of a file in any encoding that the command reads, with plain line ends. */
export function readText(input: Uint8Array): string {
  return parsed(ask({ call: "read_text" }, input)) as string;
}

export function problemFile(problem: ProblemSpec, { anyResiduum = false } = {}): string {
  return parsed(ask({ call: "problem_file", problem, any_residuum: anyResiduum })) as string;
}

export function squareFile(problem: ProblemSpec, square: number[], format: string): Bytes {
  return ask({ call: "square_file", problem, square, format } satisfies FileCall);
}
