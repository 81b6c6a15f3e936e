// A square on the screen: its cells to type in, and the totals that the library has worked out.

import { isGarbled, placeOf } from "./cells.ts";
import { button, make, sentence } from "./dom.ts";
import type { Group, Inspection } from "./protocol.ts";

const INVITATION = "Point at a line, or tap its residuum, to see the arithmetic.";
const TINTS = 6;

export class Board {
  /** The visitor has typed in a cell. */
  onInput: (cell: number, text: string) => void = () => undefined;
  /** The cell that last had the focus. */
  current = 0;
  /** While there is one, cells are picked into it, and not typed in. */
  #picked: Set<number> | null = null;
  #order = 0;
  #inputs: HTMLInputElement[] = [];
  #groups: Group[] = [];
  readonly #grid = make("div", "grid");
  readonly #caption = make("div", "caption", INVITATION);
  readonly #others = make("div", "others");

  constructor(host: HTMLElement, label: string) {
    this.#grid.role = "group";
    this.#grid.ariaLabel = `${label}. The arrow keys move between its cells`;
    this.#caption.ariaLive = "polite";
    const frame = make("div", "frame", this.#grid);
    host.append(frame, this.#caption, this.#others);
  }

  /** Shows these texts. Those that the visitor or the problem gave are `strong`. */
  show(texts: string[], strong: (cell: number) => boolean): void {
    if (texts.length !== this.#inputs.length) {
      this.#build(Math.sqrt(texts.length));
    }
    for (const [cell, input] of this.#inputs.entries()) {
      const text = texts[cell] ?? "";
      if (input.value !== text) {
        input.value = text;
      }
      input.classList.toggle("strong", strong(cell));
    }
    this.#grid.style.setProperty("--digits", String(Math.min(8, Math.max(2, ...texts.map((text) => text.length)))));
  }

  /** Shows what the library makes of the cells, or with null takes all that away. */
  annotate(found: Inspection | null, blamed: number[] = []): void {
    this.#groups = found?.groups ?? [];
    const tinted = this.#groups.filter((group) => group.name.startsWith("group"));
    for (const [cell, input] of this.#inputs.entries()) {
      const limit = found?.limits[cell] ?? null;
      const faults = [
        isGarbled(input.value) && "no whole number",
        found?.repeated.includes(cell) === true && "repeated",
        found?.foreign.includes(cell) === true && "none of the values",
        blamed.includes(cell) && "to blame",
      ].filter((fault) => fault !== false);
      input.title = [...faults, ...(limit === null ? [] : [`may hold ${limit}`])].join(", ");
      input.ariaInvalid = String(faults.length > 0);
      input.classList.toggle("limited", limit !== null);
      const tint = tinted.findIndex((group) => group.cells.includes(cell));
      input.dataset.tint = tint < 0 ? "" : String(tint % TINTS);
    }
    for (const end of this.#grid.querySelectorAll(".end")) {
      end.remove();
    }
    this.#others.replaceChildren();
    for (const group of this.#groups) {
      (group.is_line ? this.#grid : this.#others).append(this.#total(group));
    }
    this.#explain(this.#inputs[this.current] === document.activeElement ? this.#through(this.current) : []);
  }

  lock(isLocked: (cell: number) => boolean): void {
    for (const [cell, input] of this.#inputs.entries()) {
      input.readOnly = isLocked(cell);
    }
  }

  /** Starts picking cells into a set, or with null ends that. */
  pickInto(picked: Set<number> | null): void {
    this.#picked = picked;
    this.#grid.classList.toggle("picking", picked !== null);
    for (const cell of this.#inputs.keys()) {
      this.#pick(cell, picked?.has(cell) === true);
    }
  }

  focus(cell: number): void {
    this.#inputs[cell]?.focus();
  }

  #build(order: number): void {
    [this.#order, this.current] = [order, 0];
    this.#grid.style.setProperty("--order", String(order));
    this.#inputs = Array.from({ length: order * order }, (_, cell) => this.#cell(cell));
    this.#grid.replaceChildren(...this.#inputs);
  }

  #cell(cell: number): HTMLInputElement {
    const input = make("input", "cell");
    Object.assign(input, { inputMode: "numeric", autocomplete: "off", maxLength: 16, tabIndex: cell === 0 ? 0 : -1 });
    input.ariaLabel = placeOf(cell, this.#order);
    this.#place(input, Math.floor(cell / this.#order), cell % this.#order);
    input.addEventListener("input", () => {
      this.onInput(cell, input.value);
    });
    input.addEventListener("beforeinput", (event) => {
      if (this.#picked) {
        event.preventDefault();
      }
    });
    input.addEventListener("focus", () => {
      this.#inputs[this.current]?.setAttribute("tabindex", "-1");
      [this.current, input.tabIndex] = [cell, 0];
      input.select();
      this.#explain(this.#through(cell));
    });
    input.addEventListener("pointerdown", (event) => {
      if (this.#picked) {
        event.preventDefault();
        input.releasePointerCapture(event.pointerId);
        this.#pick(cell, !this.#picked.has(cell));
      }
    });
    input.addEventListener("pointerenter", (event) => {
      if (this.#picked && event.buttons === 1 && event.pointerType === "mouse") {
        this.#pick(cell, true);
      } else if (!this.#picked) {
        this.#explain(this.#through(cell));
      }
    });
    input.addEventListener("keydown", (event) => {
      this.#press(cell, event);
    });
    return input;
  }

  #press(cell: number, event: KeyboardEvent): void {
    const n = this.#order;
    const steps: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -n, ArrowDown: n, Enter: 1 };
    const step = event.key === " " && !this.#picked ? 1 : steps[event.key];
    if (step !== undefined) {
      event.preventDefault();
      this.focus(cell + step);
    } else if (event.key === " " && this.#picked) {
      event.preventDefault();
      this.#pick(cell, !this.#picked.has(cell));
    }
  }

  #pick(cell: number, isPicked: boolean): void {
    const input = this.#inputs[cell];
    if (input) {
      this.#picked?.[isPicked ? "add" : "delete"](cell);
      input.classList.toggle("picked", isPicked);
      input.ariaLabel = placeOf(cell, this.#order) + (isPicked ? ", painted" : "");
    }
  }

  /** A line's total stands at its end, and any other in the list below. */
  #total(group: Group): HTMLButtonElement {
    const state = group.total === null ? "open" : group.total === group.aim ? "right" : "wrong";
    const figure = (group.total ?? "·") + (state === "wrong" ? "✗" : "");
    const explain = (): void => {
      this.#explain([group]);
    };
    const standing = state === "open" ? `to be ${group.aim ?? "like the others"}` : figure;
    const element = button(group.is_line ? figure : `${group.name}: ${group.measure} ${standing}`, explain, state);
    element.addEventListener("pointerenter", explain);
    element.addEventListener("focus", explain);
    element.tabIndex = -1;
    if (group.is_line) {
      const [n, first = 0, second = 0] = [this.#order, ...group.cells];
      const ends: Record<number, [number, number]> = { [n - 1]: [n, -1], [n + 1]: [n, n], [n]: [n, first] };
      const isRow = group.name.startsWith("row");
      this.#place(element, ...(isRow ? [first / n, n] : (ends[second - first] ?? [n, n])));
      element.classList.add("end");
      element.ariaLabel = `${figure}, ${describe(group)}`;
    }
    return element;
  }

  /** Row n and the columns −1 and n lie outside the square. */
  #place(element: HTMLElement, ...[row = 0, column = 0]: number[]): void {
    element.style.gridArea = `${String(row + 1)} / ${String(column + 2)}`;
  }

  #through(cell: number): Group[] {
    return this.#groups.filter((group) => group.cells.includes(cell)).slice(0, 4);
  }

  #explain(groups: Group[]): void {
    const lit = new Set(groups.flatMap((group) => group.cells));
    for (const [cell, input] of this.#inputs.entries()) {
      input.classList.toggle("lit", lit.has(cell));
    }
    const lines = groups.map((group) => make("div", "", sentence(describe(group))));
    this.#caption.replaceChildren(...(lines.length > 0 ? lines : [INVITATION]));
  }
}

function describe({ name, measure, aim, total, arithmetic }: Group): string {
  if (arithmetic === null) {
    return aim === null ? `${name} is not full yet` : `${name} needs the ${measure} ${aim}`;
  }
  return `${name}: ${arithmetic}${total === aim ? "" : `, not ${aim ?? ""}`}`;
}
