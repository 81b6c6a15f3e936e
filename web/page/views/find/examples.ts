// The problems that Find offers.

import { blanks } from "../../cells.ts";
import { exampleFiles } from "../../library/packed.ts";
import { plainForm, withFile } from "../../problem.ts";
import { problemOf } from "../../work/content.ts";
import type { Of } from "../../work/content.ts";

export const CHALLENGE: Of<"problem"> = {
  ...problemOf({ ...plainForm(6), boards: { 6: { residuum: "18", cells: blanks(6) } } }),
  isResiduumPreset: true,
};

export function problemInFile(file: string): Of<"problem"> {
  return problemOf({ ...plainForm(6), ...withFile(plainForm(6), file) });
}

/** A file's first line is a comment that describes it. */
export const EXAMPLES: { name: string; about: string; content: () => Of<"problem"> }[] = [
  {
    name: "Challenge",
    about: "In 1686, Kochański asked for a square of 1 to 36 with residuum 18.",
    content: () => CHALLENGE,
  },
  ...Object.entries(exampleFiles).map(([name, file]) => ({
    name: name.charAt(0).toUpperCase() + name.slice(1),
    about: file.slice(2, file.indexOf("\n")),
    content: () => problemInFile(file),
  })),
];
