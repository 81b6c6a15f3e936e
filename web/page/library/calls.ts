// What the page asks of the library. The crate's src/lib.rs has the other side.

import type * as Library from "./types.ts";

/** The library fills in what is left out. */
export type ProblemSpec = Partial<Library.ProblemSpec>;
export type Settings = Partial<Library.Settings>;

export interface Request {
  problem: ProblemSpec;
  operation: Library.Operation;
  settings?: Settings;
}

export interface StoredPuzzle {
  given: Library.Puzzle["given"];
  square: Library.Square;
}

/** The calls that answer with a file. */
export type FileCall =
  | { call: "square_file"; problem: ProblemSpec; square: number[]; format: string }
  | {
      call: "sheet_file";
      problem: ProblemSpec;
      settings: Settings;
      paper: "a4" | "letter";
      puzzles: StoredPuzzle[];
      format: string;
    }
  | { call: "formula" | "refutation"; problem: ProblemSpec };

/** What a request reports on its way. */
export interface Events {
  improved: Library.Answer;
  decided: Library.Answer;
  counted: Library.Progress;
  estimated: Library.Estimate;
  made: Library.Puzzle;
  listed: Library.Square;
}

export type Bytes = Uint8Array<ArrayBuffer>;
export type ToWorker = { module: ArrayBuffer } | { call: string };
export type FromWorker = { event: keyof Events; json: string } | { result: Bytes } | { failure: Library.Failure };

/** An error of the library, or one that the page finds before it asks. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly kind: Library.ErrorKind = "invalid",
    readonly line: number | null = null,
  ) {
    super(message);
  }

  static from({ message, kind, line }: Library.Failure): Failure {
    return new Failure(message, kind, line);
  }
}

/** The library throws its errors as JSON. Anything else is a trap, which comes from a lack of memory. */
export function failureOf(thrown: unknown): Library.Failure {
  if (typeof thrown === "string") {
    return JSON.parse(thrown) as Library.Failure;
  }
  return { kind: "too_large", line: null, message: "this turned out to be too large for a browser" };
}

export function parsed(json: Bytes): unknown {
  return JSON.parse(new TextDecoder().decode(json));
}

/** The result of some work, or its failure. */
export function attempt<Result>(work: () => Result): Result | Failure {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) {
      return error;
    }
    throw error;
  }
}
