// Where a view's long work runs and is shown: its progress, its Stop button, its result and its command.

import { button, make, messageOf, sentence } from "./dom.ts";
import { Engine, Stopped } from "./engine.ts";
import type { Progress } from "./protocol.ts";

export class Desk {
  readonly engine = new Engine();
  readonly #result = make("div", "result");
  readonly #command = make("code", "command");
  readonly #meter = make("progress");
  readonly #busy: HTMLElement;
  /** Work from before the last change shows nothing. */
  #turn = 0;
  /** Says what is known, if the work under way has to give way to other work. */
  #giveWay: (() => void) | null = null;

  constructor(host: HTMLElement) {
    const stop = button("Stop", () => {
      this.engine.stop();
    });
    this.#meter.ariaLabel = "Progress";
    this.#busy = make("div", "busy", this.#meter, stop);
    this.#busy.hidden = true;
    this.#result.role = "status";
    host.append(this.#busy, this.#result, this.#command);
  }

  /** The question has changed. */
  clear(): void {
    this.#turn++;
    this.#giveWay = null;
    this.engine.stop();
    this.#busy.hidden = true;
    this.#result.replaceChildren();
    this.#command.replaceChildren();
  }

  /** A verdict, with anything that goes below it. */
  say(verdict: string, ...more: (Node | string)[]): void {
    const below = more.map((it) => (typeof it === "string" ? make("p", "", sentence(it)) : it));
    this.#result.replaceChildren(make("p", "verdict", sentence(verdict)), ...below);
  }

  add(remark: string): void {
    this.#result.append(make("p", "", sentence(remark)));
  }

  /** The command that asks the same. */
  quote(command: string): void {
    this.#command.replaceChildren(command);
  }

  readonly measure = ({ done, total }: Progress): void => {
    if (done !== undefined && total !== undefined && total > 0) {
      this.#meter.value = done / total;
    }
  };

  /** Does some work in place of any other. If the visitor stops it, `stopped` says what is known. */
  async run(work: () => Promise<void>, stopped: () => void, failed = this.#fail): Promise<void> {
    const turn = ++this.#turn;
    this.engine.stop();
    this.#giveWay?.();
    this.#giveWay = stopped;
    this.#meter.removeAttribute("value");
    this.#busy.hidden = false;
    try {
      await work();
    } catch (error) {
      if (turn === this.#turn) {
        (error instanceof Stopped ? stopped : failed)(messageOf(error));
      }
    }
    if (turn === this.#turn) {
      this.#busy.hidden = true;
      this.#giveWay = null;
    }
  }

  readonly #fail = (message: string): void => {
    this.say(message, ...(/too large|over the limit/.test(message) ? ["Run the command below instead"] : []));
  };
}
