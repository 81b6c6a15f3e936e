// The view Play: one puzzle to solve here, and sheets of them to print.

import { Board } from "./board.ts";
import { blanks, entriesOf, entryOf } from "./cells.ts";
import { Desk } from "./desk.ts";
import { button, choice, field, messageOf, offerOrders, onClick, part, randomSeed } from "./dom.ts";
import { quick } from "./engine.ts";
import { keep, share } from "./keeping.ts";
import type { Level, Question } from "./protocol.ts";
import { flags, question } from "./question.ts";
import { print, save } from "./saving.ts";
import { state } from "./state.ts";

const own = state.play;
const board = new Board(part("play-board"), "The puzzle");
const desk = new Desk(part("play-desk"));
/** The entries before each move. */
let moves: string[][] = [];
let drawings = 0;

async function draw(blamed: number[] = []): Promise<void> {
  const drawing = ++drawings;
  keep();
  try {
    const found = await quick.ask("inspect", { question: { file: own.file }, entries: own.cells.map(entryOf) });
    if (drawing !== drawings) {
      return;
    }
    if (own.cells.length !== found.given.length) {
      own.cells = blanks(found.order);
    }
    const isGiven = (cell: number): boolean => found.given[cell] !== null;
    board.show(own.cells.map((text, cell) => String(found.given[cell] ?? text)), isGiven);
    board.lock(isGiven);
    board.annotate(found, blamed);
    const aim = found.residuum === null ? "keep to the rules" : `give every line the residuum ${found.residuum}`;
    part("task").replaceChildren(`Place the unused values, and ${aim}.`);
    const place = (value: number): void => {
      const cell = isGiven(board.current) ? own.cells.findIndex((text, k) => text === "" && !isGiven(k)) : board.current;
      move(cell, String(value));
      board.focus(cell);
    };
    part("unused").replaceChildren(...found.unused.map((value) => button(String(value), () => { place(value); })));
    if (found.faults?.length === 0) {
      desk.say("solved! Every line is right");
    }
  } catch (error) {
    desk.say(`this puzzle is damaged: ${messageOf(error)}`);
  }
}

function move(cell: number, text: string): void {
  if (cell >= 0) {
    moves.push([...own.cells]);
    own.cells[cell] = text;
    desk.clear();
    void draw();
  }
}

function wishes(limit: number): { question: Question; level: Level; limit: number; seed: number } {
  const asked = own.withRules ? question() : { order: own.order };
  const [level, seed] = [choice("level").value as Level, randomSeed()];
  const more = limit > 1 ? ` --limit ${String(limit)}` : "";
  const command = `subsq-sat puzzle ${flags(asked)} --level ${level}${more} --seed ${String(seed)}`;
  desk.quote(command);
  return { question: asked, level, limit, seed };
}

function stopped(): void {
  desk.say("unknown", "the search was stopped");
}

function fresh(): Promise<void> {
  desk.clear();
  desk.say("making a puzzle…");
  return desk.run(async () => {
    const wished = wishes(1);
    const { file, ground } = await desk.engine.ask("puzzles", wished);
    [own.file, own.cells, moves] = [file, blanks(own.order), []];
    desk.say(`${wished.level === "easy" ? "an" : "a"} ${wished.level} puzzle`, `it has exactly one solution, by ${ground}`);
    await draw();
  }, stopped);
}

function hint(): Promise<void> {
  return desk.run(async () => {
    const found = await desk.engine.ask("hint", { question: { file: own.file }, entries: entriesOf(own.cells) });
    const [step] = found.steps;
    const cellAt = (row: number, column: number): number => (row - 1) * Math.sqrt(own.cells.length) + column - 1;
    if (step) {
      moves.push([...own.cells]);
      own.cells[cellAt(step.row, step.column)] = String(step.value);
    }
    desk.say(step ? "a hint" : found.status === "wrong" ? "not quite" : found.status, step?.message ?? found.message);
    desk.quote("subsq-sat hint --problem puzzle.toml --entries mine.txt");
    await draw(found.wrong.map((place) => cellAt(...place)));
  }, stopped);
}

function sheet(format: string) {
  return { task: "puzzles", format, ...wishes(Number(choice("sheet-size").value)) } as const;
}

export function refresh(): void {
  [choice("play-order").value, choice("level").value] = [String(own.order), own.level];
  field("play-rules").checked = own.withRules;
  choice("play-order").disabled = own.withRules;
  desk.clear();
  void (own.file === "" ? fresh() : draw());
}

export function forget(): void {
  moves = [];
}

export function setUp(): void {
  offerOrders(choice("play-order"), 3, 12);
  part("play-form").addEventListener("change", () => {
    [own.order, own.level] = [Number(choice("play-order").value) || 4, choice("level").value];
    choice("play-order").disabled = own.withRules = field("play-rules").checked;
    keep();
  });
  part("play-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void fresh();
  });
  board.onInput = move;
  onClick("hint", hint);
  onClick("undo", () => {
    own.cells = moves.pop() ?? own.cells;
    desk.clear();
    return draw();
  });
  onClick("play-link", () => share({ view: "play", play: { ...own, withRules: false, cells: own.cells.map(() => "") } }));
  onClick("save-puzzle", () => save(desk, "puzzle.toml", () => ({ task: "save", question: { file: own.file }, format: "toml" })));
  onClick("print", () => desk.run(async () => print(await desk.engine.file(sheet("svg"), desk.measure)), stopped));
  for (const [format, ending] of Object.entries({ svg: "svg", latex: "tex", xlsx: "xlsx" })) {
    onClick(`sheet-${format}`, () => save(desk, `puzzles.${ending}`, () => sheet(format)));
  }
}
