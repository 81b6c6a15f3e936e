// No action loses work, and a link or a copy opens what was on the screen.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { suite } from "./visit.mjs";

const { job, native, folder, hosted } = await suite();
const FILE = "order = 4\n# mine";
const follow = (visitor, code) => visitor.page.evaluate((code) => (location.hash = code), code);
const codeOf = (record) => Buffer.from(JSON.stringify(record)).toString("base64url");

job("two tabs keep each other's work", async (first, newTab) => {
  const second = await newTab();
  await second.sees("verified");
  await first.page.bringToFront();
  await first.type("The problem file", FILE);
  await second.page.bringToFront();
  await second.press("Another");
  await second.press("Sudoku");
  await second.sees("label (a, b", ".goal");
  await second.press("Check");
  await second.enter(0, "7");
  await first.page.bringToFront();
  await first.reload();
  assert.equal(await first.value("The problem file"), FILE);
  assert.equal((await first.items()).length, 3);
});

job("examples and new puzzles add items, which can be reopened and deleted", async (visitor) => {
  await visitor.type("The problem file", FILE);
  for (const example of ["Sudoku", "Primes", "Sudoku"]) {
    await visitor.press(example);
    await visitor.sees("verified");
  }
  await visitor.press("Play");
  await visitor.press("Hint");
  await visitor.sees("A hint");
  const begun = await visitor.cells();
  await visitor.press("Make a puzzle");
  await visitor.sees("An easy puzzle");
  await visitor.reload();
  assert.equal((await visitor.items()).length, 5);
  await visitor.press("My work");
  await visitor.press("1 cell filled in");
  assert.deepEqual(await visitor.cells(), begun);
  await visitor.press("My work");
  await visitor.press("Delete");
  assert.equal((await visitor.all("li")).length, 4);
  await visitor.press("Put it back");
  await visitor.press("with a problem file");
  assert.equal(await visitor.value("The problem file"), FILE);
});

job("a change of order keeps the cells, also while a file is typed", async (visitor) => {
  await visitor.ask(10, "50");
  await visitor.enter(11, "77");
  await visitor.choose("Order", 4);
  await visitor.choose("Order", 10);
  await visitor.type("The problem file", "order = 10");
  assert.equal((await visitor.cells())[11], 77);
  assert.equal(await visitor.value("Residuum"), "50");
  await visitor.press("Check");
  await visitor.enter(5, "9");
  await visitor.choose("Order", 5);
  await visitor.choose("Order", 4);
  assert.equal((await visitor.cells())[5], 9);
});

job("a found square outlasts typing in it, a reload and a stopped search", async (visitor) => {
  const found = await visitor.cells();
  await visitor.enter(0, String(found[1]));
  await visitor.sees("The question has changed");
  assert.deepEqual((await visitor.all(".cell input", "placeholder")).map(Number), found);
  await visitor.reload();
  await visitor.press("Undo");
  assert.deepEqual(await visitor.cells(), found);

  await visitor.page.evaluate(async () => {
    [...document.querySelectorAll("#find button")].find((it) => it.textContent === "Another").click();
    await Promise.resolve();
    document.querySelector("#find .primary").click();
  });
  await visitor.sees("was stopped");
  assert.deepEqual(await visitor.cells(), found);
  await visitor.press("Another");
  await visitor.sees("Another square");
  const other = await visitor.cells();
  assert.notDeepEqual(other, found);
  await visitor.reload();
  assert.deepEqual(await visitor.cells(), other);
  await visitor.press("Undo");
  assert.deepEqual(await visitor.cells(), found);
  await visitor.press("Redo");
  assert.deepEqual(await visitor.cells(), other);
});

job("a full storage is reported, and loses nothing in this tab", async (visitor) => {
  await visitor.press("Sudoku");
  await visitor.sees("verified");
  await visitor.page.evaluate(() => {
    for (let [size, key] = [1 << 22, 0]; size > 0;) {
      try {
        localStorage.setItem(`filler ${key++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await visitor.press("Check");
  await visitor.enter(3, "12");
  await visitor.sees("storage is full", "body .warning");
  await visitor.reload();
  assert.equal((await visitor.cells())[3], 12);
  assert.equal((await visitor.items()).length, 3);
  await visitor.press("My work");
  await visitor.page.click("#work li:nth-child(2) > :last-child");
  assert.deepEqual(await visitor.all("body .warning"), []);
});

job(
  "a link has the square and the objective, and outlasts a reload",
  async (visitor, newTab) => {
    await visitor.ask(3, "");
    await visitor.type("Values", "odd primes below 200");
    await visitor.choose("Look for", "minimize");
    await visitor.press("Find the best");
    await visitor.sees("proved to be the best, with 113");
    const [best, link] = [await visitor.cells(), await visitor.link()];
    await visitor.reload();
    await visitor.sees("proved to be the best, with 113");
    await visitor.type("Values", "1..20");

    const other = await newTab(link);
    await other.sees("verified");
    await other.reload();
    assert.deepEqual(await other.cells(), best);
    await other.sees("the least largest value", ".goal");
    assert.match(await other.text(".command", "textContent"), /--minimize largest$/);
    assert.doesNotMatch(await other.text(), /proved/);
    assert.ok((await other.items()).some((title) => title.includes("1..20")));
  },
  { at: hosted },
);

job(
  "a puzzle's link has no entries, and opening it again keeps the pupil's",
  async (visitor) => {
    await visitor.press("Play");
    await visitor.press("Hint");
    await visitor.sees("A hint");
    const [begun, code] = [await visitor.cells(), (await visitor.link()).split("#")[1]];
    assert.equal(JSON.parse(Buffer.from(code, "base64url")).content.entries.join(""), "");
    await visitor.press("Find");
    await follow(visitor, code);
    await visitor.sees("A hint");
    assert.deepEqual(await visitor.cells(), begun);

    await follow(visitor, code.slice(0, -9));
    await visitor.sees("link is damaged", "body .notice");
    await follow(visitor, codeOf({ version: 99 }));
    await visitor.sees("needs a newer version", "body .notice");
    assert.equal((await visitor.all("body .notice")).length, 1);
    assert.deepEqual(await visitor.cells(), begun);
  },
  { at: hosted },
);

job(
  "a wrong square in a link is never shown as an answer",
  async (visitor) => {
    const { content } = JSON.parse(Buffer.from((await visitor.link()).split("#")[1], "base64url"));
    content.found[6].square.sort((a, b) => a - b);
    await follow(visitor, codeOf({ version: 2, content }));
    await visitor.sees("does not fit");
  },
  { at: hosted },
);

job("from a file, it offers a copy of the page in place of a link", async (visitor, newTab) => {
  await visitor.press("Play");
  await visitor.sees("An easy puzzle");
  assert.doesNotMatch(await visitor.text(".menu", "textContent"), /link/);
  const [puzzle, copy] = [await visitor.cells(), join(folder, "copy.html")];
  writeFileSync(copy, await visitor.saved("A copy of the page"));
  await visitor.page.evaluate(() => localStorage.clear());
  const pupil = await newTab(pathToFileURL(copy).href);
  await pupil.sees("An easy puzzle");
  assert.deepEqual(await pupil.cells(), puzzle);
  await pupil.press("Hint");
  await pupil.sees("A hint");
});

const cells = (order, typed) => Array.from({ length: order * order }, (_, cell) => typed[cell] ?? "");
const VERSION_1 = {
  version: 1,
  view: "play",
  find: {
    order: 3,
    residuum: "5",
    values: "",
    additive: false,
    associated: true,
    pandiagonal: false,
    file: "",
    cells: cells(3, ["6"]),
  },
  check: { order: 3, residuum: "", withRules: true, cells: "6 9 2 3 5 7 8 1 4".split(" ") },
  play: {
    order: 4,
    level: "easy",
    withRules: false,
    file: 'format = 1\norder = 3\nresiduum = 5\ncells = """\n6 9 .\n3 . .\n. . .\n"""\n',
    cells: cells(3, { 2: "2" }),
  },
};

job("stored work of version 1 opens whole, and only once", async (visitor) => {
  await visitor.page.evaluate((text) => localStorage.setItem("subsq-sat", text), JSON.stringify(VERSION_1));
  await visitor.reload();
  assert.deepEqual(await visitor.cells(), [6, 9, 2, 3, 0, 0, 0, 0, 0]);
  await visitor.press("My work");
  await visitor.press("Checked square");
  await visitor.sees("Valid");
  await visitor.sees("opposite", ".goal");
  await visitor.enter(0, "1");
  await visitor.reload();
  assert.equal((await visitor.items()).length, 4);
});

job("links of version 1 open", async (visitor) => {
  await follow(visitor, codeOf({ version: 1, view: "find", find: VERSION_1.find }));
  await visitor.sees("residuum 5, verified");
  assert.match(native("verify -r 5 --associated", (await visitor.cells()).join(" ")), /: valid/);
  assert.equal((await visitor.cells())[0], 6);
  await follow(visitor, codeOf({ version: 1, view: "play", play: VERSION_1.play }));
  await visitor.sees("A puzzle");
  await follow(visitor, codeOf({ version: 1, view: "check", check: { ...VERSION_1.check, withRules: false } }));
  await visitor.sees("Valid");
});

job("an item that cannot be read is listed, and left as it is", async (visitor) => {
  const damage = () => Object.keys(localStorage).map((key) => (localStorage.setItem(key, '{"version":3}'), key));
  const [key] = await visitor.page.evaluate(damage);
  await visitor.reload();
  await visitor.sees("verified");
  assert.ok((await visitor.items()).includes("An item that needs a newer version of this page"));
  assert.equal(await visitor.page.evaluate((key) => localStorage[key], key), '{"version":3}');
});
