// The visitor's work. Each item has a key of its own and carries its own history, and an edit always starts
// from what is stored. So neither another item nor another tab can overwrite it.

import * as v from "valibot";

import { Content, parse, Unreadable, VERSION } from "./content.ts";
import * as storage from "./storage.ts";

const PREFIX = "subsq-sat item ";

/** The oldest steps of a history are dropped once it has this many characters. */
const MAX_HISTORY = 100_000;

/** The fields that an edit changed, with their other values. */
const Step = v.record(v.string(), v.unknown());

const Item = v.object({
  version: v.literal(VERSION),
  updated: v.number(),
  content: Content,
  undo: v.array(Step),
  redo: v.array(Step),
});

export type Item = v.InferOutput<typeof Item>;

/** Each item is parsed once, so that its content keeps its identity until it changes. */
const cache = new Map<string, { text: string; item: Item | Unreadable }>();
let lastGroup: object | undefined;

export function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
}

export function get(id: string): Item | Unreadable | null {
  const text = storage.read(PREFIX + id);
  if (text !== null && cache.get(id)?.text !== text) {
    cache.set(id, { text, item: parse(Item, text) });
  }
  return text === null ? null : (cache.get(id)?.item ?? null);
}

export function readable(id: string): Item | null {
  const item = get(id);
  return item instanceof Unreadable ? null : item;
}

/** The latest first. */
export function ids(): string[] {
  const all = storage.keys().flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  const updated = new Map(all.map((id) => [id, readable(id)?.updated ?? 0]));
  return all.sort((a, b) => (updated.get(b) ?? 0) - (updated.get(a) ?? 0));
}

function put(id: string, content: Content, undo: Item["undo"] = [], redo: Item["redo"] = []): void {
  while (undo.length > 1 && JSON.stringify(undo).length > MAX_HISTORY) {
    undo = undo.slice(Math.ceil(undo.length / 4));
  }
  storage.write(
    PREFIX + id,
    JSON.stringify({ version: VERSION, updated: Date.now(), content, undo, redo } satisfies Item),
  );
}

/** The item that has this content already, or else a new one. */
export function findOrAdd(content: Content): string {
  const wanted = v.parse(Content, content);
  const existing = ids().find((id) => isSame(readable(id)?.content, wanted));
  const id = existing ?? newId();
  if (existing === undefined) {
    put(id, wanted);
  }
  return id;
}

/** A puzzle is the same whatever has been entered in it, and a problem if it has any square that is wanted. */
function isSame(own: Content | undefined, wanted: Content): boolean {
  const equal = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  if (own?.kind === "puzzle" && wanted.kind === "puzzle") {
    return own.file === wanted.file && wanted.entries.every((text, cell) => text === "" || text === own.entries[cell]);
  } else if (own?.kind === "problem" && wanted.kind === "problem") {
    const hasSquares = Object.entries(wanted.found).every(([order, { square }]) =>
      equal(square, own.found[order]?.square),
    );
    return hasSquares && equal({ ...own, found: null }, { ...wanted, found: null });
  }
  return equal(own, wanted);
}

/**
 * Changes some fields of an item, which has the `initial` content if it is not stored yet. Successive edits
 * of one `group`, such as the keystrokes of a value, are undone together.
 */
export function edit<C extends Content>(
  id: string,
  initial: C,
  change: (content: C) => Partial<C>,
  group?: object,
): void {
  const { content, undo } = readable(id) ?? { content: initial, undo: [] };
  const changes = change(content as C);
  const step = valuesIn(content, changes);
  if (JSON.stringify(step) !== JSON.stringify(changes)) {
    const isContinued = group !== undefined && group === lastGroup;
    put(
      id,
      { ...content, ...changes },
      isContinued ? [...undo.slice(0, -1), { ...step, ...undo.at(-1) }] : [...undo, step],
    );
    lastGroup = group;
  }
}

/** Takes one step back or forward in an item's history. */
export function step(id: string, direction: "undo" | "redo"): void {
  const item = readable(id);
  const changes = item?.[direction].at(-1);
  const result = v.safeParse(Content, { ...item?.content, ...changes });
  if (item && changes && result.success) {
    const [shorter, back] = [item[direction].slice(0, -1), valuesIn(item.content, changes)];
    const [undo, redo] = direction === "undo" ? [shorter, [...item.redo, back]] : [[...item.undo, back], shorter];
    put(id, result.output, undo, redo);
    lastGroup = undefined;
  }
}

function valuesIn(content: object, fields: object): Item["undo"][number] {
  return Object.fromEntries(Object.keys(fields).map((name) => [name, (content as Record<string, unknown>)[name]]));
}

/** Deletes an item, and returns a function that puts it back. */
export function remove(id: string): () => void {
  const text = storage.read(PREFIX + id);
  storage.remove(PREFIX + id);
  return () => {
    if (text !== null) {
      storage.write(PREFIX + id, text);
    }
  };
}
