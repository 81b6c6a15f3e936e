// Stored work and links of version 1, which were one state with a part for each view.

import * as v from "valibot";

import { isBlank } from "../cells.ts";
import { plainForm, withBoard } from "../problem.ts";
import { Cells, Order, parse, problemOf, Unreadable } from "./content.ts";
import type { Content, Form } from "./content.ts";
import * as items from "./items.ts";
import * as storage from "./storage.ts";

const KEY = "subsq-sat";

/** What was last taken from there. The state itself stays, since a copy of the old page may still be in use. */
const IMPORTED = "subsq-sat imported";

const Find = v.object({
  order: Order,
  residuum: v.string(),
  values: v.string(),
  additive: v.boolean(),
  associated: v.boolean(),
  pandiagonal: v.boolean(),
  file: v.string(),
  cells: Cells,
});

/** A part that is damaged becomes null. */
function part<Value>(schema: v.GenericSchema<Value>): v.GenericSchema<unknown, Value | null | undefined> {
  return v.fallback(v.nullish(schema), null);
}

export const State = v.object({
  version: v.literal(1),
  view: v.optional(v.picklist(["find", "check", "play"]), "find"),
  find: part(Find),
  check: part(v.object({ residuum: v.string(), withRules: v.boolean(), cells: Cells })),
  play: part(v.object({ file: v.string(), cells: Cells })),
});

type State = v.InferOutput<typeof State>;

function formOf({ residuum, cells, ...rest }: v.InferOutput<typeof Find>): Form {
  const order = Math.sqrt(cells.length);
  return { ...rest, order, boards: { [order]: { residuum, cells } } };
}

/** The work in one view of a state, if it has any. */
export function contentOf({ find, check, play }: State, view: State["view"]): Content | null {
  if (view === "find" && find) {
    return problemOf(formOf(find));
  } else if (view === "check" && check) {
    const order = Math.sqrt(check.cells.length);
    const form = check.withRules && find?.cells.length === check.cells.length ? formOf(find) : plainForm(order);
    const residuum = check.residuum.trim() === "" ? {} : withBoard(form, { residuum: check.residuum });
    return { kind: "check", ...form, ...residuum, entries: { [order]: check.cells } };
  } else if (view === "play" && play && play.file !== "") {
    return { kind: "puzzle", file: play.file, level: null, entries: play.cells };
  }
  return null;
}

/** Adds any stored state to the items, once. Returns the item that was shown, and whether a part is damaged. */
export function importStored(): { shown: Content | null; isDamaged: boolean } {
  const text = storage.read(KEY);
  if (text === null || text === storage.read(IMPORTED)) {
    return { shown: null, isDamaged: false };
  }
  const state = parse(State, text);
  if (state instanceof Unreadable) {
    storage.write(IMPORTED, text);
    return { shown: null, isDamaged: true };
  }
  for (const view of ["find", "check", "play"] as const) {
    const content = contentOf(state, view);
    if (content && !(view === "check" && isBlank(state.check?.cells ?? []))) {
      items.findOrAdd(content);
    }
  }
  // If the items have found no room, then neither should this.
  if (!storage.hasUnsaved()) {
    storage.write(IMPORTED, text);
  }
  return { shown: contentOf(state, state.view), isDamaged: [state.find, state.check, state.play].includes(null) };
}
