// Files for the visitor: to save, or to print.

import type { Desk } from "./desk.ts";
import { button, make, part } from "./dom.ts";
import type { FileTask, Question } from "./protocol.ts";

const SQUARE_FORMATS = [
  ["SVG", "svg", "svg"],
  ["CSV", "csv", "csv"],
  ["LaTeX", "latex", "tex"],
  ["xlsx", "xlsx", "xlsx"],
] as const;

/** The height of a sheet's page, in millimetres. */
const PAGE_HEIGHT = 279;

export function download(name: string, content: BlobPart): void {
  const link = make("a");
  Object.assign(link, { href: URL.createObjectURL(new Blob([content])), download: name });
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

/** Has the library write a file, and leaves the desk's result as it is. */
export function save(desk: Desk, name: string, request: () => FileTask): Promise<void> {
  return desk.run(
    async () => {
      download(name, await desk.engine.file(request(), desk.measure));
    },
    () => {
      desk.add(`stopped, so ${name} was not saved`);
    },
    (message) => {
      desk.add(`${name} was not saved: ${message}`);
    },
  );
}

export function squareButtons(desk: Desk, question: Question, square: number[]): HTMLElement {
  const buttons = SQUARE_FORMATS.map(([label, format, ending]) =>
    button(label, () => save(desk, `square.${ending}`, () => ({ task: "save", question, format, square }))),
  );
  return make("div", "row", make("span", "label", "Save the square as"), ...buttons);
}

/** Prints a sheet's pages, which stand one below the other in its SVG. */
export async function print(svg: Uint8Array<ArrayBuffer>): Promise<void> {
  const height = /height="(\d+)mm"/.exec(new TextDecoder().decode(svg.subarray(0, 300)))?.[1];
  const source = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const images = Array.from({ length: Number(height) / PAGE_HEIGHT }, (_, page) => {
    const image = Object.assign(make("img"), { src: source, alt: `Page ${String(page + 1)} of the sheet` });
    image.style.marginTop = `${String(-PAGE_HEIGHT * page)}mm`;
    return image;
  });
  part("paper").replaceChildren(...images.map((image) => make("div", "page", image)));
  await Promise.all(images.map((image) => image.decode()));
  addEventListener(
    "afterprint",
    () => {
      part("paper").replaceChildren();
      URL.revokeObjectURL(source);
    },
    { once: true },
  );
  window.print();
}
