// Times the page, and takes its pictures: node tests/look.mjs FOLDER

import { join } from "node:path";

import { eachScreen } from "./screens.mjs";
import { address, launch, Visitor } from "./visit.mjs";

const [folder, browser] = [process.argv[2], await launch()];

/** The milliseconds from a click, or from opening the page, to some words in the status. */
function measure(label, words) {
  return new Promise((resolve) => {
    const start = label === null ? 0 : performance.now();
    const look = () =>
      document.querySelector(".status")?.textContent.includes(words) && resolve(performance.now() - start);
    new MutationObserver(look).observe(document.body, { childList: true, subtree: true, characterData: true });
    [...document.querySelectorAll("button")].find((it) => it.textContent === label)?.click();
    setTimeout(look);
  });
}

const times = { "the first square": [], "6/18": [], "counting order 4": [] };
for (let run = 0; run < 5; run++) {
  const visitor = await Visitor.open(browser, address);
  times["the first square"].push(await visitor.page.evaluate(measure, null, "verified"));
  times["6/18"].push(await visitor.page.evaluate(measure, "Find a square", "verified"));
  await visitor.ask(4, "");
  times["counting order 4"].push(await visitor.page.evaluate(measure, "Count", "195,904"));
  await visitor.page.evaluate(() => localStorage.clear());
  await visitor.page.close();
}
for (const [name, all] of Object.entries(times)) {
  console.log(`${name}: ${Math.round(all.sort((a, b) => a - b)[2])} ms`);
}

const visitor = await Visitor.open(browser, address);
await visitor.sees("verified");
await eachScreen(visitor, (name) => visitor.page.screenshot({ path: join(folder, `${name}.png`) }));
await browser.close();
