// Every view fits a phone and a small laptop, and can be used by all.

import assert from "node:assert/strict";

import axe from "axe-core";

import { eachScreen } from "./screens.mjs";
import { isFirefox, suite } from "./visit.mjs";

const { job } = await suite();

function faultsOfLayout() {
  const [view, faults] = [document.querySelector("main > section:not([hidden])"), []];
  for (const part of view.querySelectorAll(".goal, .status, .grid, .arithmetic, .primary")) {
    const { top, bottom } = part.getBoundingClientRect();
    if (top < 0 || (bottom > innerHeight && !(view.id === "play" && part.matches(".primary")))) {
      faults.push(`${part.className} is out of sight`);
    }
  }
  for (const control of document.querySelectorAll("button, select, summary, textarea, input:not([type]), .tick")) {
    const { width, height } = control.getBoundingClientRect();
    if (control.checkVisibility() && Math.min(width, height) < 43.9) {
      faults.push(`${control.textContent} is ${width} by ${height}`);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) {
    faults.push("it is too wide");
  }
  if (view.querySelectorAll(".primary").length > 1) {
    faults.push("it has several primary actions");
  }
  return faults;
}

job("the board, the goal and the result are in sight together, and axe finds no fault", async (visitor) => {
  const { page } = visitor;
  await page.evaluate(axe.source);
  await eachScreen(visitor, async (name) => {
    assert.deepEqual(await page.evaluate(faultsOfLayout), [], name);
    if (!isFirefox) {
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
        name,
      );
    }
  });
});
