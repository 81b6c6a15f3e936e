// Cells as they are typed.

import type { Entry } from "./protocol.ts";

export function blanks(order: number): string[] {
  return Array<string>(order * order).fill("");
}

/** What is no whole number of up to 15 digits counts as a blank. */
export function entryOf(text: string): Entry {
  return /^\s*-?\d{1,15}\s*$/.test(text) ? Number(text) : null;
}

export function isGarbled(text: string): boolean {
  return text.trim() !== "" && entryOf(text) === null;
}

export function placeOf(cell: number, order: number): string {
  return `row ${String(Math.floor(cell / order) + 1)}, column ${String((cell % order) + 1)}`;
}

/** The entries of all cells, or an error that names the first that is no number. */
export function entriesOf(cells: string[]): Entry[] {
  const garbled = cells.findIndex(isGarbled);
  if (garbled >= 0) {
    throw new Error(`${placeOf(garbled, Math.sqrt(cells.length))} is no whole number of up to 15 digits`);
  }
  return cells.map(entryOf);
}
