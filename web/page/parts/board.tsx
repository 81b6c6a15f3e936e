// A square on the screen: its cells to type in, and the totals that the library has worked out.

import type { TargetedClipboardEvent, TargetedPointerEvent, VNode } from "preact";
import { useRef, useState } from "preact/hooks";

import { entryOf, isGarbled, placeOf } from "../cells.ts";
import type { Group, Inspection, UnbrokenLine } from "../library/types.ts";
import { withBlock } from "../paste.ts";
import { keystroke } from "../session.ts";
import { quoted } from "../words.ts";
import { act } from "./controls.tsx";

const TINTS = 6;

export interface BoardProps {
  label: string;
  /** What the visitor has typed. */
  cells: string[];
  /** The values that the visitor cannot change. */
  fixed?: (number | null)[];
  /** What shows in the other cells: a square that was found, or faintly one that no longer applies. */
  backdrop?: { values: (number | null)[]; isFaint: boolean };
  inspection: Inspection | null;
  blamed?: number[];
  selected: number | null;
  onSelect: (cell: number) => void;
  onEdit: (cells: string[], group?: object) => void;
  onStep: (direction: "undo" | "redo") => void;
  /** Takes over a paste of more than one value. */
  onPaste?: (clipboard: DataTransfer) => void;
  /** While this is given, cells are picked, and not typed in. */
  picking?: { picked: number[]; onPick: (cell: number, isPicked: boolean) => void };
  /** Whether the view has buttons for the values, so that a phone needs no keyboard. */
  hasValueButtons?: boolean;
}

export function Board(props: BoardProps): VNode {
  const { label, cells, fixed, backdrop, inspection, selected } = props;
  const [pointed, setPointed] = useState<Group | null>(null);
  const [order, groups] = [Math.sqrt(cells.length), inspection?.groups ?? []];
  const lengths = [...cells, ...(fixed ?? []), ...(backdrop?.values ?? [])].map((it) => String(it ?? "").length);
  const through = groups.filter((group) => selected !== null && group.cells.includes(selected));
  const explained = pointed && groups.includes(pointed) ? [pointed] : through;
  const labels = [...new Set(inspection?.labels.flat())];
  return (
    <>
      <div class="frame">
        <div
          class="grid"
          role="group"
          aria-label={`${label}. The arrow keys move between its cells`}
          style={{ "--order": order, "--digits": Math.min(8, Math.max(2, ...lengths)) }}
        >
          {cells.map((_, cell) => {
            const tint = labels.indexOf(inspection?.labels[cell]?.[0] ?? "");
            return (
              <Cell
                key={cell}
                {...props}
                cell={cell}
                tint={tint}
                isLit={explained.some((it) => it.cells.includes(cell))}
              />
            );
          })}
          {groups.map(
            (group) =>
              group.line && (
                <span
                  key={group.name}
                  class={group.is_wrong ? "total wrong" : "total"}
                  style={{ gridArea: endOf(group.line, order) }}
                  onPointerEnter={() => setPointed(group)}
                  onPointerLeave={() => setPointed(null)}
                >
                  {group.total ?? "·"}
                  {group.is_wrong && "✗"}
                </span>
              ),
          )}
        </div>
      </div>
      <ul class="arithmetic" aria-label="The arithmetic" tabIndex={0}>
        {explained.map((group, k) => (
          <li key={k} class={group.is_wrong ? "wrong" : undefined}>
            {describe(group)}
          </li>
        ))}
        {explained.length === 0 && <li>Select a cell to see the arithmetic of its lines.</li>}
      </ul>
    </>
  );
}

function Cell(props: BoardProps & { cell: number; tint: number; isLit: boolean }): VNode {
  const { cell, cells, fixed, backdrop, inspection, selected, picking } = props;
  const input = useRef<HTMLInputElement>(null);
  const [hasFocus, setFocus] = useState(false);
  const [order, typed] = [Math.sqrt(cells.length), cells[cell] ?? ""];
  const isFixed = (cell: number): boolean => typeof fixed?.[cell] === "number" && cells[cell] === "";
  const text = isFixed(cell) ? String(fixed?.[cell]) : typed;
  const behind = String(backdrop?.values[cell] ?? "");
  const isPicked = picking?.picked.includes(cell) === true;
  const [labels = [], limit = null] = [inspection?.labels[cell], inspection?.limits[cell]];
  const remarks = [
    isGarbled(typed) && "not a whole number",
    inspection?.repeated.includes(cell) && "repeated",
    inspection?.foreign.includes(cell) && "not one of the values",
    props.blamed?.includes(cell) && "to blame",
  ].filter((remark) => typeof remark === "string");
  const states = {
    strong: fixed ? isFixed(cell) || (!props.hasValueButtons && typed !== "") : typed !== "",
    lit: props.isLit,
    selected: cell === selected,
    picked: isPicked,
    faint: backdrop?.isFaint,
  };

  const press = (event: KeyboardEvent): void => {
    const steps: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -order,
      ArrowDown: order,
      Enter: 1,
      " ": 1,
    };
    const step = steps[event.key];
    if (event.key === " " && picking) {
      picking.onPick(cell, !isPicked);
    } else if (step !== undefined) {
      input.current?.closest(".grid")?.querySelectorAll("input")[cell + step]?.focus();
    } else if (event.key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey)) {
      props.onStep(event.shiftKey ? "redo" : "undo");
    } else {
      return;
    }
    event.preventDefault();
  };
  const paste = (event: TargetedClipboardEvent<HTMLInputElement>): void => {
    const clipboard = event.clipboardData;
    const pasted = clipboard?.getData("text/plain") ?? "";
    if (clipboard && entryOf(pasted) === null && !picking) {
      event.preventDefault();
      void act(() =>
        props.onPaste ? props.onPaste(clipboard) : props.onEdit(withBlock(cells, pasted, cell, isFixed)),
      );
    }
  };
  const point = (event: TargetedPointerEvent<HTMLInputElement>): void => {
    if (picking && event.type === "pointerdown") {
      picking.onPick(cell, !isPicked);
    } else if (picking && event.buttons === 1 && event.pointerType === "mouse") {
      picking.onPick(cell, true);
    }
  };
  return (
    <div
      class={["cell", ...Object.entries(states).flatMap(([name, holds]) => (holds ? [name] : []))].join(" ")}
      data-tint={props.tint < 0 ? undefined : props.tint % TINTS}
      style={{ gridArea: `${Math.floor(cell / order) + 1} / ${(cell % order) + 2}` }}
    >
      <input
        ref={input}
        value={text === "" && !hasFocus && backdrop?.isFaint === false ? behind : text}
        placeholder={behind}
        readOnly={isFixed(cell) || picking !== undefined}
        inputMode={props.hasValueButtons ? "none" : "numeric"}
        autocomplete="off"
        maxLength={16}
        tabIndex={cell === (selected ?? 0) ? 0 : -1}
        aria-label={[
          placeOf(cell, order),
          ...labels.map((it) => `group ${it}`),
          ...(limit ? [`limited to ${limit}`] : []),
          ...remarks,
          ...(isPicked ? ["painted"] : []),
        ].join(", ")}
        aria-invalid={remarks.length > 0}
        onFocus={({ currentTarget }) => {
          setFocus(true);
          props.onSelect(cell);
          currentTarget.select();
        }}
        onBlur={() => setFocus(false)}
        onInput={({ currentTarget: { value } }) =>
          props.onEdit(cells.with(cell, value), keystroke(`cell ${cell}`, typed, value))
        }
        onKeyDown={press}
        onPaste={paste}
        onPointerDown={point}
        onPointerEnter={point}
      />
      {labels.length > 0 && (
        <small class="label" aria-hidden>
          {labels.join(" ")}
        </small>
      )}
      {inspection?.signs.map(([less, more]) =>
        Math.min(less, more) !== cell ? null : (
          <span
            key={`${less} ${more}`}
            class={Math.abs(more - less) === 1 ? "sign beside" : "sign below"}
            aria-label={`${placeOf(less, order)} is less than ${placeOf(more, order)}`}
            role="img"
          >
            {less === cell ? "<" : ">"}
          </span>
        ),
      )}
      {limit !== null && (
        <small class="limit" aria-hidden>
          {limit.replaceAll("|", ",")}
        </small>
      )}
    </div>
  );
}

/** The selected cell of a board. A selection does not carry over to another item or order. */
export function useSelection(id: string, order: number): [number | null, (cell: number) => void] {
  const [selection, setSelection] = useState({ board: "", cell: 0 });
  const board = `${id} ${order}`;
  return [selection.board === board ? selection.cell : null, (cell) => setSelection({ board, cell })];
}

/** A line's total stands at its end, outside the square. */
function endOf(line: UnbrokenLine, order: number): string {
  const row = line.kind === "row" ? line.index : order;
  const column = line.kind === "column" ? line.index : line.kind === "anti_diagonal" ? -1 : order;
  return `${row + 1} / ${column + 2}`;
}

function describe(group: Group): string {
  const { measure, aim, arithmetic } = group;
  const name = quoted(group.name.charAt(0).toUpperCase() + group.name.slice(1));
  if (arithmetic === null) {
    return aim === null ? `${name} is not full yet` : `${name} needs the ${measure} ${aim}`;
  }
  return `${name}: ${arithmetic}${group.is_wrong ? `, not ${aim ?? ""}` : ""}`;
}

/** What can be seen to be wrong with some entries, with no search. */
export function mistakesIn(cells: string[], inspection: Inspection): string[] {
  if (inspection.faults !== null && !cells.some(isGarbled)) {
    return inspection.faults.map((fault) => fault.message);
  }
  const place = (cell: number): string => `“${cells[cell] ?? ""}” in ${placeOf(cell, inspection.order)}`;
  const typed = (these: number[]): number[] => these.filter((cell) => cells[cell] !== "");
  return [
    ...cells.flatMap((text, cell) => (isGarbled(text) ? [`${place(cell)} is not a whole number`] : [])),
    ...typed(inspection.foreign).map((cell) => `${place(cell)} is not one of the values`),
    ...typed(inspection.repeated).map((cell) => `${place(cell)} is repeated`),
    ...inspection.groups
      .filter((it) => it.is_wrong)
      .map((it) => `${it.name} has ${it.measure} ${it.total ?? ""}, not ${it.aim ?? ""}`),
  ];
}
