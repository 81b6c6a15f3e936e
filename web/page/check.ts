// The view Check: a square that is typed, pasted or opened.

import { Board } from "./board.ts";
import { blanks, entryOf, isGarbled } from "./cells.ts";
import { Desk } from "./desk.ts";
import { choice, field, make, messageOf, offerOrders, onClick, part, sentence } from "./dom.ts";
import { quick } from "./engine.ts";
import { keep, share } from "./keeping.ts";
import type { Inspection, Question } from "./protocol.ts";
import { flags, rules } from "./question.ts";
import { squareButtons } from "./saving.ts";
import { MAX_ORDER, state } from "./state.ts";

const MAX_FILE = 20 << 20;

const own = state.check;
const board = new Board(part("check-board"), "The square to check");
const desk = new Desk(part("check-desk"));
let drawings = 0;

async function changed(notes: string[] = []): Promise<void> {
  const drawing = ++drawings;
  keep();
  desk.clear();
  part("check-fault").replaceChildren();
  board.show(own.cells, () => true);
  const base = own.withRules ? rules() : { order: own.order };
  const question = own.residuum.trim() === "" ? base : { ...base, residuum: own.residuum };
  try {
    const found = await quick.ask("inspect", { question, entries: own.cells.map(entryOf) });
    if (found.order !== own.order) {
      throw new Error(`the rules from Find are for order ${String(found.order)}`);
    } else if (drawing === drawings) {
      board.annotate(found);
      judge(question, found, notes);
    }
  } catch (error) {
    if (drawing === drawings) {
      board.annotate(null);
      desk.say(messageOf(error));
    }
  }
}

function judge(question: Question, found: Inspection, notes: string[]): void {
  const square = own.cells.map(entryOf).filter((entry) => entry !== null);
  if (found.faults === null || square.length < own.cells.length) {
    const wrong = found.groups.filter((group) => group.total !== null && group.total !== group.aim);
    const faults = [
      ...wrong.map((group) => `${group.name} has ${group.measure} ${group.total ?? ""}, not ${group.aim ?? ""}`),
      ...(found.repeated.length > 0 ? ["some values are repeated"] : []),
      ...(found.foreign.length > 0 ? ["some values do not belong to this square"] : []),
      ...(own.cells.some(isGarbled) ? ["some cells hold no whole number"] : []),
    ];
    desk.say("not full yet", ...notes, list(faults));
    return;
  }
  const residuum = found.groups.find((group) => group.is_line)?.total ?? null;
  const valid = residuum === null ? "valid" : `valid, with residuum ${residuum}`;
  desk.say(found.faults.length > 0 ? "not valid" : valid, ...notes, list(found.faults), squareButtons(desk, question, square));
  desk.quote(`subsq-sat verify square.csv ${flags(question)}`);
}

function list(faults: string[]): HTMLElement {
  return make("ul", "", ...faults.slice(0, 12).map((fault) => make("li", "", fault)));
}

/** What cannot be read leaves the square as it is. */
async function read(content: Blob): Promise<void> {
  const refuse = (message: string): void => {
    part("check-fault").replaceChildren(sentence(`that was not read: ${message}`));
  };
  if (content.size > MAX_FILE) {
    refuse("a file of over 20 MiB is too large for a browser; give it to subsq-sat verify");
    return;
  }
  const work = async (): Promise<void> => {
    const input = new Uint8Array(await content.arrayBuffer());
    const { order, cells, notes } = await desk.engine.ask("read", {}, { input });
    [own.order, own.cells] = [order, cells.map((cell) => cell ?? "")];
    choice("check-order").value = String(order);
    await changed(notes);
  };
  await desk.run(
    work,
    () => {
      refuse("it was stopped");
    },
    refuse,
  );
}

export function refresh(): void {
  own.order = Math.sqrt(own.cells.length);
  [choice("check-order").value, field("check-residuum").value] = [String(own.order), own.residuum];
  field("check-rules").checked = own.withRules;
  void changed();
}

export function setUp(): void {
  offerOrders(choice("check-order"), 1, MAX_ORDER);
  const clear = (): Promise<void> => {
    own.order = Number(choice("check-order").value);
    own.cells = blanks(own.order);
    return changed();
  };
  choice("check-order").addEventListener("change", () => void clear());
  onClick("check-clear", clear);
  onClick("check-link", () => share({ view: "check", check: own, ...(own.withRules ? { find: state.find } : {}) }));
  for (const id of ["check-residuum", "check-rules"]) {
    field(id).addEventListener("input", () => {
      [own.residuum, own.withRules] = [field("check-residuum").value, field("check-rules").checked];
      void changed();
    });
  }
  board.onInput = (cell, text) => {
    own.cells[cell] = text;
    void changed();
  };
  document.addEventListener("paste", (event) => {
    const [text = "", html = ""] = ["text/plain", "text/html"].map((kind) => event.clipboardData?.getData(kind));
    if (!part("check").hidden && entryOf(text) === null && text.trim() + html !== "") {
      event.preventDefault();
      void read(new Blob([/<table/i.test(html) ? html : text]));
    }
  });
  field("open-square").addEventListener("change", () => {
    const file = field("open-square").files?.[0];
    if (file) {
      void read(file).then(() => (field("open-square").value = ""));
    }
  });
}
