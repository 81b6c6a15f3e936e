// Puts the page, its scripts and the library into one file: node build.mjs FILE

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const MAX_BYTES = 3e6;

const read = (path) => readFileSync(path, "utf8");
const packed = (content) => gzipSync(content, { level: 9 }).toString("base64");
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function bundle(entry, define = {}) {
  const options = { entryPoints: [entry], bundle: true, minify: true, write: false, format: "iife", define };
  return buildSync(options).outputFiles[0].text;
}

const examples = {};
for (const name of readdirSync("../examples").filter((name) => name.endsWith(".toml"))) {
  examples[name.replace(".toml", "")] = read(`../examples/${name}`);
}
const script = bundle("page/main.tsx", {
  PACKED: JSON.stringify({ worker: bundle("page/library/worker.ts"), examples }),
});
const style = read("page/style.css");
const licences = [
  "../LICENSE",
  "node_modules/preact/LICENSE",
  "node_modules/valibot/LICENSE.md",
  "../LICENSE-THIRD-PARTY",
];
const parts = {
  script,
  style,
  module: packed(readFileSync("built/library_bg.wasm")),
  licences: packed(licences.map(read).join("\n")),
  version: /^version = "(.*)"/m.exec(read("../Cargo.toml"))[1],
  policy:
    `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; style-src ${hash(style)}; ` +
    "worker-src blob:; img-src blob: data:; base-uri 'none'; form-action 'none'",
};
const page = read("page/index.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
if (Buffer.byteLength(page) > MAX_BYTES) {
  throw new Error(`the page has ${Buffer.byteLength(page)} bytes, over the limit of ${MAX_BYTES}`);
}
writeFileSync(process.argv[2], page);
