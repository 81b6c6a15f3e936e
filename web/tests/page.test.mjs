// Drives the page from file:// through each of its jobs. PROGRAM is the native subsq-sat.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import axe from "axe-core";

import { address, isFirefox, launch, visit } from "./visit.mjs";

const [browser, folder] = [await launch(), mkdtempSync(join(tmpdir(), "subsq-sat-"))];
const native = (words, input) =>
  execFileSync(process.env.PROGRAM ?? "subsq-sat", words.split(" "), { input, encoding: "utf8", cwd: folder, maxBuffer: 1 << 28 });
const job = (name, steps, options) => test(name, options, async (context) => steps(await visit(browser, context)));

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

job("it opens on the challenge, and shows a line's arithmetic", async (visitor) => {
  assert.match(native("verify -r 18", (await visitor.cells("find")).join(" ")), /valid/);
  await visitor.sees("#find-board .grid", "18");
  await visitor.click("#find-board .end");
  assert.match(await visitor.text("#find-board .caption"), /^Row 1: \d+ − \d+ \+ .* = 18/);
  assert.equal(await visitor.text("#find-desk .command"), "subsq-sat --order 6 --residuum 18");
});

job("it finds, blames, counts and shows a spectrum", async (visitor) => {
  const first = await visitor.cells("find");
  await visitor.click("#another");
  await visitor.sees("#find-desk", "Another square");
  assert.notDeepEqual(await visitor.cells("find"), first);

  await visitor.ask(4, "8");
  assert.equal(await visitor.text("#find-desk .result"), "");
  await visitor.page.focus(visitor.cell("find", 0));
  await visitor.page.keyboard.type("16 15 14 13");
  await visitor.click("#solve");
  await visitor.sees("#find-desk", "each is needed");
  await visitor.page.waitForSelector('#find-board [aria-invalid="true"]');

  await visitor.click("#clear");
  await visitor.type("#residuum", "");
  await visitor.click("#count");
  await visitor.sees("#find-desk", "195,904 squares, or 24,488");
  await visitor.click("#spectrum");
  await visitor.press("find-desk", "10 ✓");
  assert.match(native("verify -r 10", (await visitor.cells("find")).join(" ")), /valid/);
  await visitor.press("find-desk", "11 –");
  await visitor.sees("#find-desk", "Residuum 11: none");
});

job("it stops, refuses what is too large, and goes on", async (visitor) => {
  await visitor.click("#count");
  await visitor.sees("#find-desk", "too large for a browser");
  await visitor.sees("#find-desk .command", "subsq-sat count --order 6");
  await visitor.ask(5, "13");
  await visitor.click("#count");
  await visitor.page.waitForSelector("#find-desk progress[value]");
  await visitor.press("find-desk", "Stop");
  await visitor.sees("#find-desk", "At least");
  await visitor.ask(9, "39");
  await visitor.click("#pandiagonal");
  await visitor.click("#solve");
  await visitor.press("find-desk", "Stop");
  await visitor.sees("#find-desk", "Unknown");
  await visitor.click("#pandiagonal");
  await visitor.click("#solve");
  await visitor.sees("#find-desk", "residuum 39, verified");
});

job("it checks what is typed, pasted or opened", async (visitor) => {
  await visitor.click("#to-check");
  await visitor.paste("text/plain", "6\t9\t2\n3\t5\t7\n8\t1\t4\n");
  await visitor.sees("#check-desk", "Valid, with residuum 5");
  await visitor.type(visitor.cell("check", 0), "9");
  await visitor.sees("#check-desk", "Not valid");
  assert.equal((await visitor.page.$$('#check-board [aria-invalid="true"]')).length, 2);
  assert.ok((await visitor.text("#check-board .grid")).includes("✗"));
  await visitor.paste("text/plain", "1 2 3\n4 five 6\n7 8");
  await visitor.sees("#check-fault", "not read");
  assert.equal((await visitor.cells("check"))[0], 9);
  await visitor.paste("text/html", "<table><tr><td>2<td>1<td>6<tr><td>7<td>5<td>3<tr><td>4<td>9<td>8</table>");
  await visitor.sees("#check-desk", "Valid");
  native("construct -n 7 -o seven.xlsx");
  await (await visitor.page.$("#open-square")).uploadFile(join(folder, "seven.xlsx"));
  await visitor.sees("#check-desk", "residuum 25");
});

job("it takes a problem that is painted, typed or an example", async (visitor) => {
  await visitor.press("examples", "sudoku");
  await visitor.sees("#find-board", "group `f` of rule 1: residuum 18");
  await visitor.press("examples", "challenge");
  await visitor.click("#own summary");
  await visitor.ask(4, "");
  await visitor.click("#paint");
  for (const cell of [0, 15]) {
    await visitor.click(visitor.cell("find", cell));
  }
  await visitor.page.select("#measure", "sum");
  await visitor.type("#total", "20");
  await visitor.click("#add-group");
  await visitor.click("#solve");
  await visitor.sees("#find-desk", "verified");
  const cells = await visitor.cells("find");
  assert.equal(cells[0] + cells[15], 20);

  await visitor.type("#file", 'order = 3\n"<img src=x>" = 1');
  await visitor.sees("#file-fault", '2 │ "<img src=x>" = 1');
  await visitor.type("#file", "order = 3");
  await visitor.type("#values", "odd primes below 200");
  await visitor.click("#least");
  await visitor.sees("#find-desk", "113, optimal");
});

job("it gives a puzzle, hints, undo, praise and a sheet", async (visitor) => {
  await visitor.click("#to-play");
  await visitor.sees("#play-desk", "exactly one solution");
  await visitor.page.waitForSelector("#unused button");
  const given = await visitor.cells("play");
  const { square } = JSON.parse(native("--problem - --format json", await visitor.saved(() => visitor.click("#save-puzzle"))));
  const blank = given.indexOf(0);
  await visitor.type(visitor.cell("play", blank), "99");
  await visitor.click("#hint");
  await visitor.sees("#play-desk", "is in no solution");
  await visitor.click("#undo");
  await visitor.click("#undo");
  await visitor.page.waitForFunction((cell) => document.querySelector(cell).value === "", {}, visitor.cell("play", blank));
  await visitor.click("#hint");
  await visitor.sees("#play-desk", "of the unused values gives it");
  for (const [cell, value] of square.flat().entries()) {
    if (given[cell] === 0) {
      await visitor.type(visitor.cell("play", cell), String(value));
    }
  }
  await visitor.sees("#play-desk", "Solved!");

  await visitor.page.evaluate(() => (window.print = () => (window.printed = true)));
  await visitor.click("#print");
  await visitor.page.waitForFunction(() => window.printed);
  assert.equal((await visitor.page.$$("#paper .page")).length, 2);
  assert.equal((await visitor.saved(() => visitor.click("#sheet-xlsx"))).subarray(0, 2).toString(), "PK");
});

job("it saves files that the command takes", async (visitor) => {
  for (const label of ["CSV", "LaTeX", "xlsx"]) {
    assert.match(native("verify -r 18", await visitor.saved(() => visitor.press("find-desk", label))), /valid/);
  }
  assert.match(String(await visitor.saved(() => visitor.press("find-desk", "SVG"))), /^<svg/);
  await visitor.ask(4, "3");
  assert.equal(String(await visitor.saved(() => visitor.click("#save-cnf"))), native("dimacs -n 4 -r 3"));
  await visitor.click("#solve");
  await visitor.sees("#find-desk", "These demands conflict");
  const proof = await visitor.saved(() => visitor.press("find-desk", "Save a refutation"));
  assert.equal(String(proof), native("-n 4 -r 3 -q -o answer.txt --proof -"));
});

job("a reload and a link keep the work, and a damaged one costs nothing", async (visitor) => {
  const { page } = visitor;
  const typed = () => page.$eval("#residuum", (input) => input.value);
  await visitor.ask(5, "11");
  await visitor.type(visitor.cell("find", 7), "20");
  await visitor.click("#find-link");
  const link = await page.$eval("#notices input", (input) => input.value);
  await visitor.type("#residuum", "13");
  await page.reload();
  await visitor.sees("#find-desk", "residuum 13");
  assert.equal((await visitor.cells("find"))[7], 20);

  const follow = (link) => page.evaluate((hash) => (location.hash = hash), link.split("#")[1]);
  await follow(link.slice(0, -9));
  await visitor.sees("#notices", "link is damaged");
  await follow(`${address}#${btoa('{"version":99}')}`);
  await visitor.sees("#notices", "needs a newer");
  assert.equal(await typed(), "13");
  await follow(link);
  await visitor.sees("#find-desk", "residuum 11");
  await visitor.press("notices", "Back to my own work");
  assert.equal(await typed(), "13");

  await page.evaluate(() => localStorage.setItem("subsq-sat", localStorage["subsq-sat"].replace('"check":{"order":4', '"check":{"order":[]')));
  await page.reload();
  await visitor.sees("#notices", "set aside");
  assert.equal(await typed(), "13");
});

job("a link of version 1 still opens", async (visitor) => {
  const find = { order: 3, residuum: "5", values: "", additive: false, associated: true, pandiagonal: false, file: "" };
  const link = btoa(JSON.stringify({ version: 1, view: "find", find: { ...find, cells: ["6", ...Array(8).fill("")] } }));
  await visitor.page.evaluate((hash) => (location.hash = hash), link);
  await visitor.sees("#find-desk", "residuum 5, verified");
  assert.equal((await visitor.cells("find"))[0], 6);
});

job(
  "axe finds no fault, in light or dark, on a desk or a phone",
  async (visitor) => {
    const { page } = visitor;
    await page.evaluate(axe.source);
    await visitor.press("examples", "sudoku");
    await visitor.sees("#find-desk", "verified");
    await visitor.click("#own summary");
    for (const [value, width] of Object.entries({ light: 1200, dark: 360 })) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      await page.setViewport({ width, height: 800 });
      for (const view of ["check", "play", "find"]) {
        await visitor.click(`#to-${view}`);
        await page.waitForSelector(`#${view}-board .end`);
        const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
        assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      }
    }
  },
  { skip: isFirefox },
);
