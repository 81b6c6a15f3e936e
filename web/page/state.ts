// All that a visitor has typed, and the versioned form in which it is stored or linked.

import { blanks } from "./cells.ts";

/** A later version must still read this one. */
export const VERSION = 1;
export const MAX_ORDER = 32;
export const VIEWS = ["find", "check", "play"] as const;

export type View = (typeof VIEWS)[number];

/** The page opens on Kochański's challenge. */
export function initial() {
  return {
    find: {
      order: 6,
      residuum: "18",
      values: "",
      additive: false,
      associated: false,
      pandiagonal: false,
      file: "",
      cells: blanks(6),
    },
    check: { order: 4, residuum: "", withRules: false, cells: blanks(4) },
    /** `file` is the puzzle, as a problem file with one solution. */
    play: { order: 4, level: "easy", withRules: false, file: "", cells: blanks(4) },
  };
}

export type State = ReturnType<typeof initial>;

export const state = initial();

/** Some parts of the state, and the view to show. */
export type Snapshot = Partial<State> & { view?: View };

export function pack(snapshot: Snapshot): string {
  return JSON.stringify({ version: VERSION, ...snapshot });
}

/** The sound parts of a packed snapshot, and whether any was damaged. It throws if none can be read. */
export function unpack(text: string): { snapshot: Snapshot; isDamaged: boolean } {
  const record = JSON.parse(text) as Record<string, unknown> | null;
  if (record?.version !== VERSION) {
    const isLater = typeof record?.version === "number" && record.version > VERSION;
    throw isLater ? new RangeError("needs a newer subsq-sat") : new SyntaxError();
  }
  const [snapshot, model]: [Snapshot, State] = [{}, initial()];
  let isDamaged = false;
  for (const view of VIEWS) {
    if (fits(record[view], model[view])) {
      Object.assign(snapshot, { [view]: record[view] });
    } else {
      isDamaged ||= view in record;
    }
    if (record.view === view) {
      snapshot.view = view;
    }
  }
  return { snapshot, isDamaged };
}

function fits(part: unknown, model: object): boolean {
  if (typeof part !== "object" || part === null) {
    return false;
  }
  const fields = part as Record<string, unknown>;
  const { order, cells } = fields;
  const isOrder = (n: unknown): boolean => Number.isInteger(n) && Number(n) >= 1 && Number(n) <= MAX_ORDER;
  return (
    Object.entries(model).every(([key, value]) => typeof fields[key] === typeof value) &&
    Object.keys(fields).length === Object.keys(model).length &&
    isOrder(order) &&
    Array.isArray(cells) &&
    isOrder(Math.sqrt(cells.length)) &&
    cells.every((cell) => typeof cell === "string")
  );
}
