// A visitor of the built page. PAGE is its file, and BROWSER the program: chromium, or a Firefox.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

import puppeteer from "puppeteer-core";

const program = process.env.BROWSER ?? "chromium";

export const isFirefox = program.includes("firefox");
export const address = pathToFileURL(resolve(process.env.PAGE ?? "../dist/subsq-sat.html")).href;

export function launch() {
  const executablePath = execFileSync("which", [program], { encoding: "utf8" }).trim();
  // Chromium does not start as root with its sandbox.
  const args = isFirefox || process.getuid?.() !== 0 ? [] : ["--no-sandbox"];
  return puppeteer.launch({ browser: isFirefox ? "firefox" : "chrome", executablePath, args });
}

/** Opens the page with nothing stored, and waits for its first square. Any error in it fails the test. */
export async function visit(browser, context) {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  context.after(async () => {
    await page.evaluate(() => localStorage.clear());
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.setViewport({ width: 1200, height: 900 });
  await page.goto(address);
  const visitor = new Visitor(page);
  await visitor.sees("#find-desk", "verified");
  return visitor;
}

class Visitor {
  constructor(page) {
    this.page = page;
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.innerText);
  }

  async sees(selector, words) {
    const has = (selector, words) => document.querySelector(selector)?.innerText.includes(words);
    await this.page.waitForFunction(has, { timeout: 60_000, polling: 10 }, selector, words).catch(async () => {
      assert.fail(`${selector} lacks "${words}": ${await this.text(selector)}`);
    });
  }

  click(selector) {
    return this.page.click(selector);
  }

  async press(within, label) {
    await (await this.page.waitForSelector(`::-p-xpath(//*[@id="${within}"]//button[text()="${label}"])`)).click();
  }

  async type(selector, text) {
    await this.page.$eval(selector, (element) => {
      element.focus();
      element.select();
    });
    await this.page.keyboard.press("Backspace");
    await this.page.keyboard.type(text);
  }

  cell(view, index) {
    return `#${view}-board .cell:nth-of-type(${index + 1})`;
  }

  cells(view) {
    return this.page.$$eval(`#${view}-board .cell`, (cells) => cells.map((cell) => Number(cell.value)));
  }

  async ask(order, residuum) {
    await this.page.select("#order", String(order));
    await this.type("#residuum", residuum);
  }

  paste(kind, content) {
    const paste = (kind, content) => {
      const clipboardData = { getData: (wanted) => (wanted === kind ? content : "") };
      document.dispatchEvent(Object.assign(new Event("paste"), { clipboardData }));
    };
    return this.page.evaluate(paste, kind, content);
  }

  /** The content of the file that an action saves. */
  async saved(action) {
    await this.page.evaluate(() => {
      const create = URL.createObjectURL;
      window.saved = null;
      URL.createObjectURL = (blob) => create((window.made = blob));
      HTMLAnchorElement.prototype.click = () => (window.saved = window.made);
    });
    await action();
    await this.page.waitForFunction(() => window.saved, { timeout: 60_000 });
    const read = async () => Array.from(new Uint8Array(await window.saved.arrayBuffer()), (it) => String.fromCharCode(it)).join("");
    return Buffer.from(await this.page.evaluate(read), "latin1");
  }
}
