// Cells as they are typed, row by row.

import { Failure } from "./library/calls.ts";
import type { Inspection } from "./library/types.ts";

export function blanks(order: number): string[] {
  return Array<string>(order * order).fill("");
}

export function isBlank(cells: string[]): boolean {
  return cells.every((text) => text.trim() === "");
}

/** What is no whole number of up to 15 digits counts as a blank. */
export function entryOf(text: string): number | null {
  return /^\s*-?\d{1,15}\s*$/.test(text) ? Number(text) : null;
}

export function isGarbled(text: string): boolean {
  return text.trim() !== "" && entryOf(text) === null;
}

export function placeOf(cell: number, order: number): string {
  return `row ${Math.floor(cell / order) + 1}, column ${(cell % order) + 1}`;
}

/** The cell in a row and a column that count from 1. */
export function cellAt(row: number, column: number, order: number): number {
  return (row - 1) * order + column - 1;
}

export function inRows<Entry>(cells: Entry[]): Entry[][] {
  const order = Math.sqrt(cells.length);
  return Array.from({ length: order }, (_, row) => cells.slice(row * order, (row + 1) * order));
}

/** What is wrong with the first cell that holds no value of the problem, if any does. */
export function strayEntry(cells: string[], inspection: Inspection): string | null {
  const cell = cells.findIndex((text, cell) => isGarbled(text) || inspection.foreign.includes(cell));
  const text = cells[cell];
  if (text === undefined) {
    return null;
  }
  const why = isGarbled(text) ? "is not a whole number" : "is not one of this square's values";
  return `“${text}” in ${placeOf(cell, inspection.order)} ${why}`;
}

/** The cells as the library takes them, with null for a blank. It fails on any stray entry. */
export function partialSquare(cells: string[], inspection: Inspection): (number | null)[][] {
  const stray = strayEntry(cells, inspection);
  if (stray !== null) {
    throw new Failure(stray);
  }
  return inRows(cells.map(entryOf));
}
