// Blocks of cells from the clipboard. The library reads whole squares in any notation; this takes the
// parts of one, and squares in which a cell is no number.

import { entryOf, placeOf } from "./cells.ts";
import { Failure } from "./library/calls.ts";

/** Rows of equal length. */
export type Block = string[][];

/** The block in a text, unless its rows differ in length or most of it is not numbers. */
export function blockOf(text: string): Block | null {
  const separator = ["\t", ";", ","].find((it) => text.includes(it));
  const lines = text.split(/\r\n?|\n/).filter((line) => line.includes(separator ?? "\t") || line.trim() !== "");
  const rows = lines.map((line) => (separator ? line.split(separator) : line.trim().split(/\s+/)).map(cellText));
  const isTitle = (row: string[]): boolean => row.some((it) => it !== "") && row.every((it) => entryOf(it) === null);
  const block = rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => !isTitle(row)),
    ),
  );
  const filled = block.flat().filter((it) => it !== "");
  const numbers = filled.filter((it) => entryOf(it) !== null);
  const isNotation = filled.some((it) => /[[\](){}<>&|\\\s]/.test(it));
  const isRectangle = block.every((row) => row.length === block[0]?.length);
  return isRectangle && !isNotation && 2 * numbers.length > filled.length ? block : null;
}

function cellText(field: string): string {
  const text = field.trim().replace(/^"(.*)"$/, "$1");
  return /^[._]$/.test(text) ? "" : text;
}

export function isSquare(block: Block): boolean {
  return block.length === block[0]?.length;
}

export function fits(block: Block, corner: number, order: number): boolean {
  return Math.floor(corner / order) + block.length <= order && (corner % order) + (block[0]?.length ?? 0) <= order;
}

/** The cells with a block written into them, from its top left corner. Locked cells stay as they are. */
export function withBlock(
  cells: string[],
  text: string,
  corner: number,
  isLocked: (cell: number) => boolean,
): string[] {
  const [block, order, filled] = [blockOf(text), Math.sqrt(cells.length), [...cells]];
  if (block === null) {
    throw new Failure("that is not a block of numbers, so nothing was pasted");
  } else if (!fits(block, corner, order)) {
    throw new Failure(`that block does not fit from ${placeOf(corner, order)}, so nothing was pasted`);
  }
  for (const [i, row] of block.entries()) {
    for (const [j, entry] of row.entries()) {
      const cell = corner + i * order + j;
      filled[cell] = isLocked(cell) ? (cells[cell] ?? "") : entry;
    }
  }
  return filled;
}
