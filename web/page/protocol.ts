// What the page asks of the library, and what comes back. The crate's src/lib.rs has the other side.

/** A cell's value, or null for a blank. */
export type Entry = number | null;
export type Rows = number[][];
export type Level = "easy" | "medium" | "hard";

export interface Question {
  order?: number;
  file?: string;
  residuum?: string;
  any_residuum?: boolean;
  values?: string;
  given?: Entry[];
  additive?: boolean;
  associated?: boolean;
  pandiagonal?: boolean;
}

export interface How {
  seed?: number;
  why?: boolean;
  minimize?: string;
  maximize?: string;
}

export interface Group {
  name: string;
  measure: string;
  cells: number[];
  is_line: boolean;
  aim: string | null;
  total: string | null;
  arithmetic: string | null;
}

export interface Inspection {
  order: number;
  residuum: string | null;
  assumption: string | null;
  groups: Group[];
  given: Entry[];
  limits: (string | null)[];
  repeated: number[];
  foreign: number[];
  unused: number[];
  faults: string[] | null;
}

export interface Answer {
  status: "sat" | "unsat" | "unknown";
  residuum: number | null;
  method: string;
  square?: Rows;
  reason?: string;
  optimum?: string;
  optimal?: boolean;
  conflict?: { kind: string; row?: number; column?: number; message: string }[];
  minimal?: boolean;
}

export interface Count {
  all: number;
  distinct: number | null;
  method: string;
  reason?: string;
  by_residuum: { residuum: number; all: number }[];
}

export interface Hint {
  status: "open" | "solved" | "wrong" | "unknown";
  message: string;
  steps: { row: number; column: number; value: number; message: string }[];
  wrong: [number, number][];
}

export interface Progress {
  done?: number;
  total?: number;
  squares?: number;
  figure?: string | null;
  answer?: Answer;
}

interface PuzzleWishes {
  question: Question;
  level: Level;
  limit: number;
  seed: number;
}

/** The tasks that answer in JSON. */
export interface Tasks {
  inspect: [{ question: Question; entries: Entry[] }, Inspection];
  read: [object, { order: number; cells: (string | null)[]; notes: string[] }];
  solve: [{ question: Question; how: How }, Answer];
  another: [{ question: Question; seed: number; seen: number[][] }, { square: Rows; place: number } | null];
  spectrum: [{ question: Question; how: How }, { residua: Answer[] }];
  count: [{ question: Question }, Count];
  estimate: [{ question: Question; precision: number; seed: number }, { figure: string | null; reason?: string }];
  puzzles: [PuzzleWishes, { file: string; ground: string }];
  hint: [{ question: Question; entries: Entry[] }, Hint];
}

/** The tasks that answer with a file. */
export type FileTask =
  | { task: "save"; question: Question; format: string; square?: number[] }
  | ({ task: "puzzles"; format: string } & PuzzleWishes);

export type ToWorker = { module: ArrayBuffer } | { request: string; input: Uint8Array };

export type FromWorker =
  | { progress: string }
  | { result: Uint8Array<ArrayBuffer> }
  | { error: string; isFatal: boolean };
