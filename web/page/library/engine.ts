// The library in a worker. A search hears nothing, so it is stopped by ending its worker.

import { Failure, parsed } from "./calls.ts";
import type { Bytes, Events, FileCall, FromWorker, Request, ToWorker } from "./calls.ts";
import { moduleBytes, workerSource } from "./packed.ts";
import type { Response, Square } from "./types.ts";

export type Listeners = { [Name in keyof Events]?: (value: Events[Name]) => void };

/** The kind of response that each operation has. */
interface Kinds {
  solve: "answer";
  spectrum: "spectrum";
  count: "count";
  list: "list";
  estimate: "estimate";
  puzzle: "puzzles";
  hint: "hint";
}

type Result<Kind extends string> = Extract<Response, Record<Kind, unknown>>;

// From file://, only a classic worker that is made from a Blob starts.
const script = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));

/** It takes one call at a time. */
export class Engine {
  #worker: Worker | null = null;
  #reject: ((failure: Failure) => void) | null = null;

  /** A list reports only its first square that is not `seen`, and ends there. */
  async run<Operation extends keyof Kinds>(
    request: Request & { operation: Operation },
    listeners: Listeners = {},
    seen: Square[] = [],
  ): Promise<Result<Kinds[Operation]>> {
    return parsed(await this.#call({ call: "run", request, seen }, listeners)) as Result<Kinds[Operation]>;
  }

  file(call: FileCall): Promise<Bytes> {
    return this.#call(call, {});
  }

  /** Ends any call under way with this failure. The next call gets a new worker. */
  stop(failure = new Failure("it was stopped", "stopped")): void {
    if (this.#reject) {
      this.#worker?.terminate();
      this.#reject(failure);
      [this.#worker, this.#reject] = [null, null];
    }
  }

  /** Frees the memory of an idle worker. */
  close(): void {
    this.#worker?.terminate();
    this.#worker = null;
  }

  #call(call: object, listeners: Listeners): Promise<Bytes> {
    this.stop();
    return new Promise((resolve, reject) => {
      const isNew = this.#worker === null;
      const worker = (this.#worker ??= new Worker(script));
      this.#reject = reject;
      worker.onerror = () => {
        this.stop(new Failure("this browser cannot run a search", "failed"));
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (worker !== this.#worker) {
          return;
        } else if ("event" in data) {
          listeners[data.event]?.(JSON.parse(data.json) as never);
        } else if ("result" in data) {
          this.#reject = null;
          resolve(data.result);
        } else {
          // A trap leaves the module's memory in no known state.
          this.stop(Failure.from(data.failure));
        }
      };
      void moduleBytes().then((module) => {
        if (isNew) {
          worker.postMessage({ module } satisfies ToWorker);
        }
        worker.postMessage({ call: JSON.stringify(call) } satisfies ToWorker);
      });
    });
  }
}
