// A tour of the views, at the sizes of a phone and of a small laptop.

import { isFirefox } from "./visit.mjs";

const SIZES = { phone: [390, 720, "dark"], laptop: [1366, 650, "light"] };

/** Each is the buttons to press, and what the status then says. */
const SCREENS = {
  find: [["Find", "Challenge"], "verified"],
  sudoku: [["Sudoku"], "verified"],
  check: [["Check", "Lo Shu"], "Not valid"],
  play: [["Play", "Crossing lines"], "A medium puzzle"],
  hint: [["Hint"], "A hint"],
  boxes: [["Sudoku"], "An easy puzzle"],
  print: [["Print", "First steps"], "A sheet of"],
  work: [["My work"], null],
};

export async function eachScreen(visitor, look) {
  const { page } = visitor;
  for (const [size, [width, height, value]] of Object.entries(SIZES)) {
    await page.setViewport({ width, height });
    if (!isFirefox) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    }
    for (const [name, [buttons, status]] of Object.entries(SCREENS)) {
      for (const words of buttons) {
        await visitor.press(words);
      }
      await (status && visitor.sees(status));
      await page.evaluate(() => {
        document.querySelectorAll("details").forEach((it) => it.removeAttribute("open"));
        scrollTo(0, 0);
      });
      await look(`${name}-${size}`);
    }
  }
}
