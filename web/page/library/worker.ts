// Runs the library's searches, one after another.

import { call, initSync } from "../../built/library.js";
import { failureOf } from "./calls.ts";
import type { Bytes, Events, FromWorker, ToWorker } from "./calls.ts";

/** Of the events that only show progress, one is passed on in this many milliseconds. */
const PROGRESS_INTERVAL = 100;

let lastProgress = -Infinity;

function send(message: FromWorker): void {
  self.postMessage(message);
}

Object.assign(self, {
  reportEvent(event: keyof Events, json: string): void {
    if (event === "counted" || event === "estimated") {
      if (performance.now() - lastProgress < PROGRESS_INTERVAL) {
        return;
      }
      lastProgress = performance.now();
    }
    send({ event, json });
  },
});

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if ("module" in data) {
    initSync({ module: data.module });
    return;
  }
  try {
    send({ result: call(data.call, new Uint8Array()) as Bytes });
  } catch (thrown) {
    send({ failure: failureOf(thrown) });
  }
};
