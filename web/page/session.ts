// What this tab shows: its view, one item of each kind, and a notice.

import type { ComponentChildren } from "preact";

import { Unreadable } from "./work/content.ts";
import type { Content, Kind, Of } from "./work/content.ts";
import * as items from "./work/items.ts";
import { recall, remember } from "./work/storage.ts";

export type View = Kind | "work";

const KEY = "subsq-sat tab";

const tab = JSON.parse(recall(KEY) ?? '{"view":"problem","open":{}}') as {
  view: View;
  open: Partial<Record<Kind, string>>;
};
let notice: ComponentChildren = null;
let listener = (): void => undefined;

/** Rises whenever an item is opened, for the view that takes it up. */
let openings = 0;

export function onChange(redraw: () => void): void {
  listener = redraw;
}

export function changed(): void {
  remember(KEY, JSON.stringify(tab));
  listener();
}

export function shown(): { view: View; notice: ComponentChildren; openings: number } {
  return { view: tab.view, notice, openings };
}

export function show(view: View): void {
  [tab.view, notice] = [view, null];
  changed();
}

/** A new notice replaces the last. */
export function announce(content: ComponentChildren): void {
  notice = content;
  changed();
}

/** Makes an item the open one of its kind, without leaving the view. */
export function select(kind: Kind, id: string): void {
  tab.open[kind] = id;
  changed();
}

export function reopen(kind: Kind, id: string): void {
  openings++;
  select(kind, id);
  show(kind);
  scrollTo(0, 0);
}

/** Shows some content as an item of its own. */
export function open(content: Content): void {
  reopen(content.kind, items.findOrAdd(content));
}

/** The item that a view works on. */
export interface Document<C extends Content> {
  id: string;
  content: C;
  canUndo: boolean;
  canRedo: boolean;
  edit: (change: (content: C) => Partial<C>, group?: object) => void;
  step: (direction: "undo" | "redo") => void;
}

/** The open item of a kind. At first that is the latest one, or else `initial`, which is stored once it is edited. */
export function documentOf<K extends Kind>(kind: K, initial: Of<K>): Document<Of<K>> {
  let id = tab.open[kind] ?? items.ids().find((id) => items.readable(id)?.content.kind === kind);
  // An item that this version cannot read must not be written over.
  if (id === undefined || items.get(id) instanceof Unreadable) {
    id = items.newId();
  }
  tab.open[kind] = id;
  remember(KEY, JSON.stringify(tab));
  const stored = items.readable(id);
  return {
    id,
    content: (stored?.content ?? initial) as Of<K>,
    canUndo: Boolean(stored?.undo.length),
    canRedo: Boolean(stored?.redo.length),
    edit(change, group) {
      items.edit(id, initial, change, group);
      changed();
    },
    step(direction) {
      items.step(id, direction);
      changed();
    },
  };
}

let typing = { field: "" };

/** The group of edits that a keystroke belongs to. A value is one step, until it is replaced or left. */
export function keystroke(field: string, before: string, after: string): object {
  if (field !== typing.field || Math.abs(after.length - before.length) !== 1) {
    typing = { field };
  }
  return typing;
}

addEventListener("focusout", () => {
  typing = { field: "" };
});
