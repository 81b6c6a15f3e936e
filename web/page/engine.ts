// The library in a worker. A search hears nothing, so it is stopped by ending its worker.

import { unpack, workerSource } from "./packed.ts";
import type { FileTask, FromWorker, Progress, Tasks, ToWorker } from "./protocol.ts";

/** What a call ends with when its engine is stopped. */
export class Stopped extends Error {}

type Listener = (progress: Progress) => void;

interface Call {
  resolve: (result: Uint8Array<ArrayBuffer>) => void;
  reject: (error: Error) => void;
  listener: Listener | undefined;
}

const module = unpack("module");

// From file://, only a classic worker that is made from a Blob starts.
const script = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));

export class Engine {
  #worker: Promise<Worker> | null = null;
  /** The worker answers them in this order. */
  #calls: Call[] = [];

  async ask<Task extends keyof Tasks>(
    task: Task,
    wishes: Tasks[Task][0],
    { listener, input }: { listener?: Listener; input?: Uint8Array } = {},
  ): Promise<Tasks[Task][1]> {
    const result = await this.#call({ task, ...wishes }, listener, input);
    return JSON.parse(new TextDecoder().decode(result)) as Tasks[Task][1];
  }

  file(request: FileTask, listener?: Listener): Promise<Uint8Array<ArrayBuffer>> {
    return this.#call(request, listener);
  }

  /** Ends all calls under way. The next one gets a new worker. */
  stop(reason: Error = new Stopped()): void {
    if (this.#calls.length === 0) {
      return;
    }
    void this.#worker?.then((worker) => {
      worker.terminate();
    });
    this.#worker = null;
    for (const call of this.#calls.splice(0)) {
      call.reject(reason);
    }
  }

  #call(request: object, listener?: Listener, input: Uint8Array = new Uint8Array()): Promise<Uint8Array<ArrayBuffer>> {
    const message: ToWorker = { request: JSON.stringify(request), input };
    return new Promise((resolve, reject) => {
      this.#calls.push({ resolve, reject, listener });
      this.#worker ??= this.#start();
      this.#worker.then((worker) => {
        worker.postMessage(message);
      }, reject);
    });
  }

  #start(): Promise<Worker> {
    const started = module.then((bytes) => {
      const worker = new Worker(script);
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (this.#worker === started) {
          this.#hear(data);
        }
      };
      worker.onerror = () => {
        this.stop(new Error("this browser cannot run the library; it needs WebAssembly with SIMD"));
      };
      worker.postMessage({ module: bytes } satisfies ToWorker);
      return worker;
    });
    return started;
  }

  #hear(message: FromWorker): void {
    if ("progress" in message) {
      this.#calls[0]?.listener?.(JSON.parse(message.progress) as Progress);
    } else if ("result" in message) {
      this.#calls.shift()?.resolve(message.result);
    } else if (message.isFatal) {
      this.stop(new Error(message.error));
    } else {
      this.#calls.shift()?.reject(new Error(message.error));
    }
  }
}

/** For what takes no search, so that it goes on beside one. */
export const quick = new Engine();
