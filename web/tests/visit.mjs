// A visitor of the built page. PAGE is its file, BROWSER is chromium or a Firefox, and PROGRAM is the native subsq-sat.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import puppeteer from "puppeteer-core";

const program = process.env.BROWSER ?? "chromium";
const file = resolve(process.env.PAGE ?? "../dist/subsq-sat.html");
const VIEW = "main > section:not([hidden])";

export const isFirefox = program.includes("firefox");
export const address = pathToFileURL(file).href;

export function launch() {
  const executablePath = execFileSync("which", [program], { encoding: "utf8" }).trim();
  // Chromium does not start as root with its sandbox.
  const args = isFirefox || process.getuid?.() !== 0 ? [] : ["--no-sandbox"];
  return puppeteer.launch({ browser: isFirefox ? "firefox" : "chrome", executablePath, args });
}

/** A browser and a folder for the tests of one file. `hosted` is the page's address on a local server. */
export async function suite() {
  const [browser, folder] = [await launch(), mkdtempSync(join(tmpdir(), "subsq-sat-"))];
  const server = createServer((_, response) => response.setHeader("content-type", "text/html").end(readFileSync(file)));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  after(async () => {
    await browser.close();
    server.close();
    rmSync(folder, { recursive: true });
  });
  const native = (words, input) =>
    spawnSync(process.env.PROGRAM ?? "subsq-sat", words.split(" "), {
      input,
      encoding: "utf8",
      cwd: folder,
      maxBuffer: 1 << 28,
    }).stdout;

  /** A test that starts on the first square, with nothing stored. Any error in the page fails it. */
  const job = (name, steps, { at = address, ...options } = {}) =>
    test(name, options, async (context) => {
      const tabs = [];
      const newTab = async (url = at, prepare) => tabs[tabs.push(await Visitor.open(browser, url, prepare)) - 1];
      context.after(async () => {
        for (const tab of tabs) {
          await tab.page.evaluate(() => localStorage.clear());
          await tab.page.close();
        }
        assert.deepEqual(
          tabs.flatMap((tab) => tab.faults),
          [],
        );
      });
      const visitor = await newTab();
      await visitor.sees("verified");
      await steps(visitor, newTab);
    });
  return { job, native, folder, hosted: `http://127.0.0.1:${server.address().port}/` };
}

/** Selectors apply within the view that is shown, unless they start with `body`. */
export class Visitor {
  faults = [];

  static async open(browser, url, prepare) {
    const page = await browser.newPage();
    const visitor = Object.assign(new Visitor(), { page });
    page.on("pageerror", (error) => visitor.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && visitor.faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(file:|blob:|data:|http:..127.0.0.1)/.test(request.url()) || visitor.faults.push(request.url()),
    );
    await page.setViewport({ width: 1200, height: 900 });
    await prepare?.(page);
    await page.goto(url);
    return visitor;
  }

  #scoped(selector) {
    return selector.startsWith("body") ? selector : `${VIEW} ${selector}`;
  }

  all(selector, property = "innerText") {
    return this.page.$$eval(this.#scoped(selector), (all, property) => all.map((it) => it[property]), property);
  }

  async text(selector = ".status", property = "innerText") {
    return (await this.all(selector, property)).join("\n");
  }

  async sees(words, selector = ".status") {
    const has = (selector, words) => document.querySelector(selector)?.textContent.includes(words);
    await this.page
      .waitForFunction(has, { timeout: 30_000, polling: 10 }, this.#scoped(selector), words)
      .catch(async () => {
        assert.fail(`${selector} lacks "${words}": ${await this.text(selector)}`);
      });
  }

  /** The control with this text, once any section or menu that holds it is open. */
  async #control(selector, words) {
    const find = (selector, words) => {
      const all = [...document.querySelectorAll(selector)].filter((it) => !it.closest("[hidden]"));
      const element = all.find((it) => it.textContent === words) ?? all.find((it) => it.textContent.includes(words));
      element?.closest("details")?.setAttribute("open", "");
      return element?.control ?? element;
    };
    return await this.page.waitForFunction(find, { timeout: 30_000, polling: 10 }, selector, words);
  }

  async press(words) {
    await (await this.#control("button", words)).click();
  }

  async tick(words) {
    await (await this.#control("label", words)).click();
  }

  async choose(label, value) {
    await (await this.#control("label:has(select)", label)).select(String(value));
  }

  async value(label) {
    return (await this.#control("label", label)).evaluate((field) => field.value);
  }

  async type(label, text) {
    await this.#replace(await this.#control("label:has(input, textarea):not(.tick)", label), text);
  }

  async cell(index) {
    return (await this.page.$$(this.#scoped(".cell input")))[index];
  }

  async enter(cell, text) {
    await this.#replace(await this.cell(cell), text);
  }

  async #replace(field, text) {
    await field.evaluate((field) => {
      field.focus();
      field.select();
    });
    await (text === "" ? this.page.keyboard.press("Backspace") : this.page.keyboard.type(text));
    await field.evaluate((field) => field.blur());
  }

  async cells() {
    return (await this.all(".cell input", "value")).map(Number);
  }

  async ask(order, residuum) {
    await this.choose("Order", order);
    await this.type("Residuum", residuum);
  }

  async reload() {
    await this.page.reload();
    await this.page.waitForSelector("nav");
  }

  async upload(path) {
    await (await this.page.$(this.#scoped("input[type=file]"))).uploadFile(path);
  }

  /** Pastes the contents of some media types into a cell, or with null into none. */
  async paste(cell, contents) {
    await (cell === null ? this.page.evaluate(() => document.activeElement.blur()) : (await this.cell(cell)).click());
    await this.page.evaluate((contents) => {
      const event = new Event("paste", { bubbles: true, cancelable: true });
      document.activeElement.dispatchEvent(
        Object.assign(event, { clipboardData: { getData: (type) => contents[type] ?? "" } }),
      );
    }, contents);
  }

  async link() {
    await this.press("A link to this");
    await this.page.waitForSelector(".notice input");
    const link = await this.text("body .notice input", "value");
    await this.press("Close");
    return link;
  }

  /** The titles in My work. It returns to the view that was shown. */
  async items() {
    const view = await this.text("body nav [aria-current]");
    await this.press("My work");
    const titles = await this.all("li > :first-child");
    await this.press(view);
    return titles;
  }

  /** The content of the file that a button saves. */
  async saved(words) {
    await this.page.evaluate(() => {
      const create = URL.createObjectURL;
      window.saved = null;
      URL.createObjectURL = (blob) => create((window.made = blob));
      HTMLAnchorElement.prototype.click = () => (window.saved = window.made);
    });
    await this.press(words);
    await this.page.waitForFunction(() => window.saved, { timeout: 60_000, polling: 10 });
    const read = () =>
      new Promise((resolve) => {
        const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result) });
        reader.readAsDataURL(window.saved);
      });
    return Buffer.from((await this.page.evaluate(read)).split(",")[1], "base64");
  }
}
