// Times the page, and takes its pictures: node tests/look.mjs FOLDER

import { join } from "node:path";

import { address, launch, visit } from "./visit.mjs";

const [folder, browser] = [process.argv[2], await launch()];
const visitor = await visit(browser, { after() {} });
const { page } = visitor;

/** The median of the milliseconds from a click, or from opening the page, to some words in the answer. */
async function time(name, label, words) {
  const times = [];
  for (let run = 0; run < 5; run++) {
    if (label === null) {
      await page.goto("about:blank");
      await page.goto(address);
    }
    const measure = (label, words) =>
      new Promise((resolve) => {
        const [desk, start] = [document.getElementById("find-desk"), label === null ? 0 : performance.now()];
        const look = () => desk.textContent.includes(words) && resolve(performance.now() - start);
        new MutationObserver(look).observe(desk, { childList: true, subtree: true });
        [...document.querySelectorAll("button")].find((it) => it.textContent === label)?.click();
        look();
      });
    times.push(await page.evaluate(measure, label, words));
  }
  console.log(`${name}: ${Math.round(times.sort((a, b) => a - b)[2])} ms`);
}

await time("the first square", null, "verified");
await time("6/18", "Find a square", "verified");
await time("sudoku.toml", "sudoku", "verified");
await visitor.press("examples", "challenge");
await visitor.ask(4, "");
await time("counting order 4", "Count", "195,904");

for (const [value, width, height] of [["light", 1100, 800], ["dark", 380, 1300]]) {
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
  await page.setViewport({ width, height });
  await visitor.click("#to-find");
  await visitor.press("examples", "challenge");
  await page.reload();
  for (const view of ["find", "check", "play"]) {
    await visitor.click(`#to-${view}`);
    await visitor.sees(`#${view}-desk`, { find: "verified", check: "full", play: "" }[view]);
    await page.waitForSelector(`#${view}-board .end`);
    await new Promise((resolve) => setTimeout(resolve, 200));
    await page.evaluate(() => scrollTo(0, 0));
    await page.hover(`#${view}-board .end`);
    await page.screenshot({ path: join(folder, `${view}-${value}.png`) });
  }
}
await browser.close();
