// A view's long work, which can be stopped.

import { useMemo, useRef, useState } from "preact/hooks";

import { Failure } from "../library/calls.ts";
import { Engine } from "../library/engine.ts";

export interface Job {
  isBusy: boolean;
  /** Does some work in place of any other. `failed` hears if it fails or the visitor stops it. */
  run: (work: (engine: Engine) => Promise<void>, failed: (failure: Failure) => void) => void;
  stop: () => void;
  /** Ends work whose result is of no more use. Nobody hears of it. */
  cancel: () => void;
}

export function useJob(): Job {
  const engine = useMemo(() => new Engine(), []);
  const [isBusy, setBusy] = useState(false);
  const current = useRef<object | null>(null);
  const cancel = (): void => {
    current.current = null;
    engine.stop();
    setBusy(false);
  };
  const run = async (...[work, failed]: Parameters<Job["run"]>): Promise<void> => {
    const token = (current.current = {});
    setBusy(true);
    try {
      await work(engine);
    } catch (error) {
      if (!(error instanceof Failure)) {
        throw error;
      } else if (current.current === token) {
        failed(error);
      }
    } finally {
      if (current.current === token) {
        setBusy(false);
      }
    }
  };
  return { isBusy, run: (work, failed) => void run(work, failed), stop: () => engine.stop(), cancel };
}
