// Holds the library in WebAssembly to the native program: node compare.mjs LIBRARY.js PROGRAM

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [library, program] = process.argv.slice(2);
const { run } = createRequire(import.meta.url)(library);
const example = (name) => readFileSync(new URL(`../../examples/${name}.toml`, import.meta.url), "utf8");
const file = (flags) => execFileSync(program, ["problem", ...flags.split(" ")], { encoding: "utf8" });

function both(command, problem, how, seed = 0) {
  const flags = {
    solve: ["--engine", how, "--seed", seed],
    spectrum: ["--engine", how, "--seed", seed],
    count: ["--method", how],
    list: ["--method", how, "--limit", 1000],
    estimate: ["--precision", 0.2, "--seed", seed],
  }[command];
  const words = [command, "--problem", "-", "--threads", 1, "--format", "json", ...flags].map(String);
  const output = execFileSync(program, words, { input: problem, encoding: "utf8" });
  const native = output.trim().split("\n").map((line) => JSON.parse(line));
  const start = performance.now();
  const found = JSON.parse(run(command, problem, how, seed));
  console.log(`${command} by ${how}, seed ${seed}: ${Math.round(performance.now() - start)} ms`);
  return [found, command === "list" ? native.map((line) => line.square) : native[0]];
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
for (const [flags, method] of [["-n 5", "series"], ["-n 4 -r 10", "blocking"], ["-n 6 -r 18", "auto"]]) {
  assert.ok(same("list", file(flags), method).length >= 64);
}
// The last digit of a logarithm may differ.
const [estimate, native] = both("estimate", file("-n 6 -r 18"), "auto");
assert.ok(Math.abs(estimate.log10_all - native.log10_all) < 1e-9);
assert.throws(() => run("solve", file("-n 28"), "sat", 0), /over the limit/);
