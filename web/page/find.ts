// The view Find: its question, its board, and the searches for one square.

import { Board } from "./board.ts";
import { blanks, entryOf } from "./cells.ts";
import { Desk } from "./desk.ts";
import { button, byId, choice, field, make, messageOf, offerOrders, onClick, part, sentence } from "./dom.ts";
import { quick } from "./engine.ts";
import { keep, share } from "./keeping.ts";
import type { Answer, How, Question, Rows } from "./protocol.ts";
import { CONSTRAINTS, flags, question, quoted, rules } from "./question.ts";
import { save, squareButtons } from "./saving.ts";
import { MAX_ORDER, state } from "./state.ts";

export const board = new Board(part("find-board"), "The square, with any given cells");
export const desk = new Desk(part("find-desk"));
export const editor = byId("file", HTMLTextAreaElement);

const own = state.find;
/** The squares that this question has had. */
let seen: number[][] = [];
let drawings = 0;

/** Draws the given cells, or a square that was found for them. */
export async function draw(square: number[] = [], blamed: number[] = [], asked: Question = rules()): Promise<void> {
  const drawing = ++drawings;
  const show = (given: (number | null)[]): void => {
    const texts = own.cells.map((text, cell) => String(square[cell] ?? given[cell] ?? text));
    board.show(texts, (cell) => own.cells[cell] !== "" || typeof given[cell] === "number");
    board.lock((cell) => typeof given[cell] === "number");
  };
  if (square.length > 0) {
    show([]);
  }
  try {
    const entries = square.length > 0 ? square : own.cells.map(entryOf);
    const found = await quick.ask("inspect", { question: asked, entries });
    if (drawing !== drawings) {
      return;
    }
    if (own.cells.length !== found.order ** 2) {
      [own.order, own.cells] = [found.order, blanks(found.order)];
      choice("order").value = String(own.order);
      keep();
    }
    show(found.given);
    board.annotate(found, blamed);
    complain(found.assumption === null ? "" : `this rests on a doubtful reading: ${found.assumption}`);
  } catch (error) {
    if (drawing === drawings) {
      show([]);
      board.annotate(null);
      complain(messageOf(error));
    }
  }
}

/** Shows what is wrong with the question, and at which line of its file. */
function complain(message: string): void {
  const line = Number(/^line (\d+):/.exec(message)?.[1] ?? 0);
  const lines = own.file.split("\n");
  const jump = button(`Go to line ${String(line)}`, () => {
    const start = lines.slice(0, line - 1).join("\n").length + Number(line > 1);
    editor.focus();
    editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  });
  const place = [make("pre", "", `${String(line)} │ ${lines[line - 1] ?? ""}`), jump];
  editor.ariaInvalid = String(line > 0);
  part("file-fault").replaceChildren(...(line > 0 ? [sentence(message), ...place] : []));
  part("find-fault").replaceChildren(message === "" ? "" : sentence(line > 0 ? `the problem file, ${message}` : message));
}

/** An old answer never stands beside a changed question. */
export function changed(): void {
  seen = [];
  desk.clear();
  keep();
  choice("order").disabled = own.file.trim() !== "";
  board.show(own.cells, (cell) => own.cells[cell] !== "");
  board.annotate(null);
  void draw();
}

export function refresh(): void {
  [choice("order").value, field("residuum").value] = [String(own.order), own.residuum];
  [field("values").value, editor.value] = [own.values, own.file];
  for (const name of CONSTRAINTS) {
    field(name).checked = own[name];
  }
  changed();
}

/** Starts some work on the question, in place of the last answer. */
export function ask(work: (asked: Question) => Promise<void>, stopped: () => void): Promise<void> {
  desk.clear();
  desk.say("searching…");
  void draw();
  return desk.run(() => work(question()), stopped);
}

export function unknown(): void {
  desk.say("unknown", "the search was stopped, which proves nothing");
}

function showSquare(asked: Question, rows: Rows, ...words: [string, ...string[]]): void {
  seen.push(rows.flat());
  desk.say(...words, squareButtons(desk, asked, rows.flat()));
  void draw(rows.flat());
}

function show(asked: Question, answer: Answer): void {
  const { square, reason = "", conflict = [], optimum } = answer;
  if (square) {
    const verdict = answer.residuum === null ? "a square" : `a square with residuum ${String(answer.residuum)}`;
    const how = optimum === undefined ? `found by ${answer.method}` : optimum;
    showSquare(asked, square, `${verdict}, verified${answer.optimal === false ? ", and the best so far" : ""}`, how);
  } else if (answer.status === "unsat") {
    const blame = `these demands conflict, ${answer.minimal === true ? "and each is needed for that" : "though not all may be needed"}`;
    const list = make("ul", "conflict", ...conflict.map((demand) => make("li", "", demand.message)));
    const proof = button("Save a refutation", () =>
      save(desk, "none.drat", () => ({ task: "save", question: asked, format: "drat" })),
    );
    desk.say("none", reason, ...(conflict.length > 0 ? [`${blame}:`, list] : []), make("div", "row", proof));
    void draw([], conflict.flatMap(({ row, column = 0 }) => (row ? [(row - 1) * own.order + column - 1] : [])));
  } else {
    desk.say("unknown", reason);
  }
}

export function solve(how: How = {}): Promise<void> {
  let latest: (() => void) | undefined;
  const work = async (asked: Question): Promise<void> => {
    const aims = (["minimize", "maximize"] as const).map((it) => (how[it] ? ` --${it} ${quoted(how[it])}` : ""));
    const command = `subsq-sat ${flags(asked)}${aims.join("")}`;
    desk.quote(command);
    const take = (answer: Answer): void => {
      desk.quote(command + (answer.conflict ? " --why" : ""));
      latest = () => {
        show(asked, answer);
      };
      latest();
    };
    const listener = ({ answer }: { answer?: Answer }): void => {
      if (answer) {
        take(answer);
      }
    };
    take(await desk.engine.ask("solve", { question: asked, how: { ...how, why: true } }, { listener }));
  };
  return ask(work, () => {
    (latest ?? unknown)();
  });
}

function another(): Promise<void> {
  return ask(async (asked) => {
    const seed = seen.length + 1;
    const found = await desk.engine.ask("another", { question: asked, seed, seen });
    const last = found ? ` --limit ${String(found.place)}` : "";
    desk.quote(`subsq-sat list ${flags(asked)} --seed ${String(seed)}${last}`);
    if (found) {
      showSquare(asked, found.square, "another square, verified");
    } else {
      desk.say(seen.length > 0 ? "there is no other square" : "none", "an exhaustive search has shown that");
    }
  }, unknown);
}

export function setUp(): void {
  offerOrders(choice("order"), 1, MAX_ORDER);
  choice("order").addEventListener("change", () => {
    own.order = Number(choice("order").value);
    own.cells = blanks(own.order);
    changed();
  });
  for (const name of ["residuum", "values"] as const) {
    field(name).addEventListener("input", () => {
      own[name] = field(name).value;
      changed();
    });
  }
  for (const name of CONSTRAINTS) {
    field(name).addEventListener("change", () => {
      own[name] = field(name).checked;
      changed();
    });
  }
  board.onInput = (cell, text) => {
    own.cells[cell] = text;
    changed();
  };
  part("find-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void solve();
  });
  onClick("another", another);
  onClick("least", () => solve({ [choice("direction").value]: field("objective").value.trim() || "largest" }));
  onClick("clear", () => {
    own.cells = blanks(own.order);
    changed();
  });
  onClick("find-link", () => share({ view: "find", find: own }));
  for (const [id, name] of Object.entries({ toml: "problem.toml", cnf: "square.cnf" })) {
    onClick(`save-${id}`, () => save(desk, name, () => ({ task: "save", question: question(), format: id })));
  }
}
