// Holds the library in WebAssembly to the native program: node tests/native.mjs PROGRAM

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { call, initSync } from "../built/library.js";

const program = process.argv[2];
let lastEvent;
globalThis.reportEvent = (_, json) => (lastEvent = json);
initSync({ module: readFileSync(new URL("../built/library_bg.wasm", import.meta.url)) });

function run(command, file, how, seed) {
  const settings = {
    solve: { engine: how, seed },
    spectrum: { engine: how, seed },
    count: { method: how },
    list: { seed },
    estimate: { precision: 0.2, seed },
  }[command];
  const request = { problem: { file }, operation: command, settings };
  const response = JSON.parse(
    new TextDecoder().decode(call(JSON.stringify({ call: "run", request }), new Uint8Array())),
  );
  return response.list
    ? { square: JSON.parse(lastEvent) }
    : (response.estimate?.estimate ?? Object.values(response)[0]);
}

const example = (name) => readFileSync(new URL(`../../examples/${name}.toml`, import.meta.url), "utf8");
const file = (flags) => execFileSync(program, ["problem", ...flags.split(" ")], { encoding: "utf8" });

function both(command, problem, how, seed = 0) {
  const flags = {
    solve: ["--engine", how, "--seed", seed],
    spectrum: ["--engine", how, "--seed", seed],
    count: ["--method", how],
    list: ["--seed", seed, "--limit", 1],
    estimate: ["--precision", 0.2, "--seed", seed],
  }[command];
  const words = [command, "--problem", "-", "--threads", 1, "--format", "json", ...flags].map(String);
  let start = performance.now();
  const native = JSON.parse(execFileSync(program, words, { input: problem, encoding: "utf8" }));
  const natively = Math.round(performance.now() - start);
  start = performance.now();
  const found = run(command, problem, how, seed);
  console.log(`${command} by ${how}, seed ${seed}: ${Math.round(performance.now() - start)} ms, natively ${natively}`);
  return [found, native];
}

function same(...question) {
  const [found, native] = both(...question);
  assert.deepEqual(found, native);
  return found;
}

for (const seed of [0, 1, 2]) {
  assert.equal(same("solve", file("-n 6 -r 18"), "sat", seed).status, "sat");
  for (const problem of [example("sudoku"), example("primes"), file("-n 20 -r 31"), file("-n 5 --pandiagonal")]) {
    assert.equal(same("solve", problem, "auto", seed).status, "sat");
  }
}
// Its proof has several MiB.
assert.equal(same("solve", file("-n 4 -r 6 --pandiagonal"), "sat").proof_checked, true);
same("spectrum", file("-n 4"), "auto");
assert.equal(same("count", file("-n 4"), "series").distinct, 24488);
assert.equal(same("count", file("-n 4 -r 10"), "blocking").all, 64);
for (const flags of ["-n 5", "-n 4 -r 10", "-n 6 -r 18"]) {
  const [found, native] = both("list", file(flags), "auto", 1);
  assert.deepEqual(found.square, native.square);
}
// The last digit of a logarithm may differ.
const [estimate, native] = both("estimate", file("-n 6 -r 18"), "auto");
assert.ok(Math.abs(estimate.log10_all - native.log10_all) < 1e-9);
assert.throws(
  () => run("solve", file("-n 28"), "sat", 0),
  (thrown) => JSON.parse(thrown).kind === "too_large",
);
