// Each view does its job, and its screen, its files and its quoted command mean the same.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { suite } from "./visit.mjs";

const { job, native, folder } = await suite();
const command = (visitor) => visitor.text(".command", "textContent");

function written(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

job("it opens on the challenge, and shows a line's arithmetic", async (visitor) => {
  assert.match(native("verify -r 18", (await visitor.cells()).join(" ")), /: valid/);
  await visitor.sees("must have the residuum 18", ".goal");
  await (await visitor.cell(0)).click();
  await visitor.sees("= 18", ".arithmetic");
  assert.match(await visitor.text(".arithmetic"), /^Row 1: \d+ − \d+ \+ .* = 18/);
  assert.equal(await command(visitor), "subsq-sat --order 6 --residuum 18");
  assert.doesNotMatch(await visitor.text("body"), /--order|varisat|DIMACS/);
});

job("it blames, counts and shows a spectrum", async (visitor) => {
  await visitor.ask(4, "8");
  await (await visitor.cell(0)).focus();
  await visitor.page.keyboard.type("16 15 14 13", { delay: 20 });
  await visitor.press("Find a square");
  await visitor.sees("each is needed");
  assert.ok((await visitor.all('[aria-invalid="true"]')).length > 0);

  await visitor.press("Clear");
  await visitor.type("Residuum", "");
  await visitor.press("Count");
  await visitor.sees("195,904 squares in all, or 24,488");
  await visitor.press("Spectrum");
  await visitor.sees("Choose one");
  await visitor.press("10 ✓");
  assert.match(native("verify -r 10", (await visitor.cells()).join(" ")), /: valid/);
  assert.equal(await visitor.value("Residuum"), "10");
  await visitor.press("11 –");
  await visitor.sees("no such square");
  assert.doesNotMatch(await visitor.text("body"), /Proposition|`/);
});

job("the challenge's residuum stays with the challenge", async (visitor) => {
  await visitor.choose("Order", 4);
  assert.equal(await visitor.value("Residuum"), "");
  await visitor.choose("Order", 6);
  assert.equal(await visitor.value("Residuum"), "18");
  await visitor.type("The problem file", "order = 6");
  assert.equal(await visitor.value("Residuum"), "");
  await visitor.sees("A problem file sets the order", ".side");
});

job("it estimates, shows the progress of a count, and keeps the focus after Stop", async (visitor) => {
  await visitor.press("Count");
  await visitor.sees("too large for a browser");
  assert.equal(await command(visitor), "subsq-sat count --order 6 --residuum 18");
  await visitor.press("Estimate it");
  await visitor.sees("standard error");
  assert.match(await visitor.text(), /About \d\.\d\d × 10²⁴ squares in all, or \d\.\d\d × 10²³ up to rotation/);
  await visitor.ask(5, "13");
  await visitor.press("Count");
  await visitor.sees("to go");
  assert.match(await visitor.text(), /of [\d,]+ parts are done; about/);
  await visitor.press("Stop");
  await visitor.sees("At least");
  assert.equal(await visitor.page.evaluate(() => document.activeElement.textContent), "Find a square");
});

job("it saves files that the command takes, and a refutation only if the solver has one", async (visitor) => {
  for (const label of ["as CSV", "as LaTeX", "as a workbook"]) {
    assert.match(native("verify -r 18", await visitor.saved(label)), /: valid/);
  }
  assert.match(String(await visitor.saved("as a picture")), /^<svg/);
  await visitor.ask(3, "4");
  assert.equal(String(await visitor.saved("DIMACS")), native("dimacs -n 3 -r 4"));
  await visitor.press("Find a square");
  await visitor.sees("conflict");
  assert.equal(String(await visitor.saved("Save a refutation")), native("-n 3 -r 4 -q -o answer.txt --proof -"));
  await visitor.ask(5, "12");
  await visitor.press("Find a square");
  await visitor.sees("no such square");
  assert.doesNotMatch(await visitor.text(".side", "textContent"), /refutation/);
});

job("a painted group has the cells that are shown", async (visitor) => {
  await visitor.tick("Paint a group");
  await (await visitor.cell(7)).click();
  await visitor.choose("Order", 4);
  for (const cell of [0, 15]) {
    await (await visitor.cell(cell)).click();
  }
  await visitor.choose("Its", "sum");
  await visitor.type("is", "20");
  await visitor.press("Add the group");
  assert.match(await visitor.value("The problem file"), /a \. \. \.\n\. \. \. \.\n\. \. \. \.\n\. \. \. a/);
  await visitor.sees("must have the sum 20", ".goal");
  await visitor.press("Find a square");
  await visitor.sees("verified");
  const cells = await visitor.cells();
  assert.equal(cells[0] + cells[15], 20);
});

job("it reads the problem files that the command reads, and goes to the line at fault", async (visitor) => {
  await visitor.upload(written("wide.toml", Buffer.from("\ufeffOrder = 3\r\nResiduum = 5\r\n", "utf16le")));
  await visitor.sees("residuum 5, verified");
  await visitor.upload(written("wrong.toml", '# A title\r\norder = 3\r\n"<img src=x>" = 1\r\n'));
  await visitor.sees("Line 3 of the problem file: unknown key “<img src=x>”");
  await visitor.press("Go to line 3");
  const selection = () =>
    document.activeElement.value.slice(document.activeElement.selectionStart, document.activeElement.selectionEnd);
  assert.equal(await visitor.page.evaluate(selection), '"<img src=x>" = 1');
});

job("Check takes what spreadsheets put on the clipboard", async (visitor) => {
  const table = (rows) => rows.map((row) => `<tr>${row.map((it) => `<td>${it}</td>`).join("")}</tr>`).join("");
  const plain = (rows, end) => rows.map((row) => row.join("\t")).join(end);
  const excel = (rows) => ({
    "text/plain": `${plain(rows, "\r\n")}\r\n`,
    "text/html": `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><style><!--td {font-size:11.0pt;}--></style></head><body><table border=0><!--StartFragment--><col width=64 span=3>${table(rows)}<!--EndFragment--></table></body></html>`,
  });
  const sheets = (rows) => ({
    "text/plain": plain(rows, "\n"),
    "text/html": `<google-sheets-html-origin><style type="text/css"><!--td {border: 1px solid #ccc;}--></style><table data-sheets-root="1"><colgroup><col width="100"/></colgroup><tbody>${table(rows)}</tbody></table></google-sheets-html-origin>`,
  });
  const rows = (text) => text.split("/").map((row) => row.split(" "));
  await visitor.press("Check");
  await visitor.paste(null, excel(rows("6 9 2/3 5 7/8 1 4")));
  await visitor.sees("Valid, with residuum 5");
  await visitor.paste(null, sheets(rows("1 6 13 2/1O 5 14 9/7 12 11 16/8 3 4 15")));
  await visitor.sees("“1O” in row 2, column 1 is not a whole number");
  assert.deepEqual(await visitor.all('[aria-invalid="true"]', "value"), ["1O"]);
  await visitor.paste(4, excel(rows("10 5")));
  await visitor.sees("Valid, with residuum 8");
  await visitor.paste(10, sheets(rows("16 11/15 4")));
  assert.deepEqual(await visitor.cells(), [1, 6, 13, 2, 10, 5, 14, 9, 7, 12, 16, 11, 8, 3, 15, 4]);
  await visitor.press("Undo");
  await visitor.sees("Valid");
  await visitor.paste(15, excel(rows("1 2")));
  await visitor.sees("does not fit from row 4, column 4");
  await visitor.paste(null, { "text/plain": "[[2, 1, 6], [7, 5, 3], [4, 9, 8]]" });
  await visitor.sees("Valid, with residuum 5");
  assert.equal((await visitor.items()).filter((title) => title.startsWith("Checked")).length, 3);
});

job("Check opens files, and shows no old verdict for one that it refuses", async (visitor) => {
  await visitor.press("Check");
  native("construct -n 7 -o seven.xlsx");
  await visitor.upload(join(folder, "seven.xlsx"));
  await visitor.sees("Valid, with residuum 25");
  await visitor.upload(written("ragged.txt", "1 2 3\n4 five 6\n7 8"));
  await visitor.sees("could not be read");
  assert.doesNotMatch(await visitor.text(), /Valid|--|`/);
  assert.equal((await visitor.cells()).length, 49);
});

job("a refusal leaves out the command's advice about flags", async (visitor) => {
  await visitor.press("Check");
  await visitor.upload(written("ragged.txt", "6 . 2\n3 5 7\n8 1"));
  await visitor.sees("could not be read");
  assert.doesNotMatch(await visitor.text(), /--/);
});

job("Check by the rules from Find agrees with its command", async (visitor) => {
  await visitor.ask(3, "");
  await visitor.enter(0, "2");
  await visitor.press("Check");
  await visitor.press("Order 3");
  await visitor.sees("Valid");
  await visitor.press("From Find");
  await visitor.sees("holds 6, not the given 2");
  written("square.csv", await visitor.saved("as CSV"));
  written("problem.toml", await visitor.saved("The problem file"));
  assert.match(native((await command(visitor)).replace("subsq-sat ", "")), /not valid/);
});

job("Play gives hints, undoes one value at a time, and judges a full board", async (visitor) => {
  await visitor.press("Play");
  await visitor.sees("An easy puzzle");
  assert.match(await visitor.text(".goal"), /must have the residuum \d+/);
  const given = await visitor.cells();
  const solution = JSON.parse(
    native("--problem - --format json", await visitor.saved("The problem file")),
  ).square.flat();
  const blanks = [...given.keys()].filter((cell) => given[cell] === 0);
  const places = () =>
    visitor.page.$$eval("#play .values button", (all) => all.map((it) => [it.offsetLeft, it.offsetTop]));
  const before = await places();

  await visitor.page.click("#play .values button");
  await visitor.sees("Select an empty cell first");
  assert.deepEqual(await visitor.cells(), given);
  await visitor.enter(blanks[0], "0");
  await visitor.press("Hint");
  await visitor.sees("is not one of this square's values");
  await visitor.enter(blanks[1], "12");
  await visitor.press("Undo");
  assert.equal((await visitor.cells())[blanks[1]], 0);
  await visitor.press("Undo");
  await visitor.press("Hint");
  await visitor.sees("of the unused values gives it");
  assert.deepEqual(await places(), before);

  for (const [k, cell] of blanks.entries()) {
    await visitor.enter(cell, String(solution[blanks.at(k - 1)]));
  }
  await visitor.sees("Full, but not right yet");
  for (const cell of blanks) {
    await (await visitor.cell(cell)).click();
    await visitor.press(String(solution[cell]));
  }
  await visitor.sees("Solved!");
  assert.doesNotMatch(await visitor.text("", "textContent"), /subsq-sat|`/);
});

job("Play offers only levels that can work, and survives a stop of its first puzzle", async (visitor) => {
  await visitor.page.evaluate(async () => {
    const button = (words) =>
      [...document.querySelectorAll("nav button, #play button")].find((it) => it.textContent === words);
    button("Play").click();
    await new Promise((resolve) =>
      new MutationObserver(() => button("Stop") && resolve()).observe(document.body, {
        childList: true,
        subtree: true,
        characterData: true,
      }),
    );
    button("Stop").click();
  });
  await visitor.sees("Stopped");
  await visitor.press("Undo");
  await visitor.choose("Order", 8);
  const levels = (await visitor.all("select option")).filter((option) => /^[a-z]+$/.test(option));
  assert.deepEqual(levels, ["easy", "medium", "hard"]);
  await visitor.press("New puzzle");
  await visitor.sees("An easy puzzle");
  await visitor.press("Hint");
  await visitor.sees("A hint");
});

job("a sheet is made once, while other work goes on", async (visitor) => {
  await visitor.press("Print");
  await visitor.choose("Order", 6);
  await visitor.choose("Level", "hard");
  await visitor.choose("Puzzles", 4);
  await visitor.press("Make a sheet");
  await visitor.press("Find");
  await visitor.ask(4, "8");
  await visitor.press("Print");
  await visitor.sees("A sheet of 4 hard puzzles");
  const line = (await command(visitor)).replace("subsq-sat ", "");
  assert.equal(String(await visitor.saved("as LaTeX")), native(`${line} --format latex`));
  assert.match(String(await visitor.saved("on Letter")), /^%PDF[^]*MediaBox \[0 0 612 792\]/);
  const svg = native(`${line} --format svg`);
  await visitor.reload();
  await visitor.sees("A sheet of 4 hard puzzles");
  const solved = (file) => JSON.parse(native("--given - --number 3 --format json", file)).square;
  for (const label of ["as LaTeX", "for pupils"]) {
    assert.deepEqual(solved(await visitor.saved(label)), solved(svg));
  }
  await visitor.page.evaluate(
    () => (window.print = () => (window.printed = document.querySelectorAll(".page").length)),
  );
  await visitor.page.click("#print .primary");
  assert.equal(await visitor.page.evaluate(() => window.printed), 3);
});

job("a browser that cannot unpack the library gets a message", async (_, newTab) => {
  const old = await newTab(undefined, (page) => page.evaluateOnNewDocument(() => delete window.DecompressionStream));
  await old.sees("This browser cannot run the page", "body #app");
});
