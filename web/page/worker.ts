// Runs the library, one call after another.

import { call, initSync } from "../built/library.js";
import type { FromWorker, ToWorker } from "./protocol.ts";

/** Of the reports that carry no answer, one is passed on in this many milliseconds. */
const REPORT_INTERVAL = 50;

let lastReport = 0;

function send(message: FromWorker): void {
  self.postMessage(message);
}

Object.assign(self, {
  reportProgress(progress: string): void {
    if (progress.startsWith('{"answer"') || performance.now() - lastReport > REPORT_INTERVAL) {
      lastReport = performance.now();
      send({ progress });
    }
  },
});

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if ("module" in data) {
    initSync({ module: data.module });
    return;
  }
  try {
    send({ result: call(data.request, data.input) as Uint8Array<ArrayBuffer> });
  } catch (error) {
    // A trap leaves the module's memory in no known state.
    const isFatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const message = error instanceof Error ? error.message : "the library failed";
    send({ error: isFatal ? "this turned out too large for a browser" : message, isFatal });
  }
};
