// The library's results in the page's words.

import { cellAt } from "../../cells.ts";
import type { Answer, Count, Engine, Estimate, Progress, Tally } from "../../library/types.ts";
import type { Status } from "../../parts/layout.tsx";
import { counted, duration, grouped, scientific } from "../../words.ts";
import type { Of } from "../../work/content.ts";

/** A status, and what stands further down. */
export interface Report extends Status {
  /** The solver's own words. */
  details?: string;
  command?: string;
  /** The demands that conflict, and the cells among them. */
  conflict?: string[];
  blamed?: number[];
  tallies?: Tally[];
  offer?: "estimate" | "refutation";
  isSpectrum?: boolean;
}

export const STOPPED: Report = { verdict: "unknown", remark: "the search was stopped, which proves nothing" };

const GROUNDS: Partial<Record<Engine, string>> = {
  sat: "a solver has ruled out every case, and its proof has been checked",
  count: "an exhaustive search has tried every case",
  arithmetic: "a mathematical argument rules it out, which Details gives",
};

const OBJECTIVES: Record<string, string> = {
  largest: "largest value",
  r: "residuum",
  square: "cells, read row by row",
};

export function objectiveInWords({ direction, name }: Of<"problem">["objective"]): string {
  const key = name.trim().toLowerCase();
  return `the ${direction === "minimize" ? "least" : "greatest"} ${Object.hasOwn(OBJECTIVES, key) ? (OBJECTIVES[key] ?? "") : `total “${name}”`}`;
}

export function squareVerdict(residuum: number | string | null): string {
  return residuum === null ? "a square, verified" : `a square with residuum ${residuum}, verified`;
}

export function ofAnswer(answer: Answer): Report {
  if (answer.status === "unknown") {
    return {
      verdict: "unknown",
      remark: "the search ended with no square, which proves nothing",
      details: answer.reason,
    };
  } else if (answer.status === "unsat") {
    const demands = answer.conflict ?? [];
    const needed = answer.minimal ? "each is needed for that" : "some may not be needed for that";
    return {
      verdict: "there is no such square",
      remark: `${GROUNDS[answer.engine] ?? answer.reason}${demands.length > 0 ? `. The demands below conflict, and ${needed}` : ""}`,
      tone: "bad",
      details: answer.reason,
      conflict: demands.map((demand) => demand.message),
      blamed: demands.flatMap((demand) => ("row" in demand ? [cellAt(demand.row, demand.column, answer.order)] : [])),
      // Where arithmetic or a count gave the answer, the solver may never finish.
      offer: answer.engine === "sat" ? "refutation" : undefined,
    };
  }
  const report: Report = {
    verdict: squareVerdict(answer.residuum),
    tone: "good",
    details: `found by ${answer.method}`,
  };
  if (answer.optimal === undefined) {
    return report;
  }
  const value = typeof answer.objective === "number" ? `, with ${grouped(answer.objective)}` : "";
  const remark = answer.optimal
    ? `it is proved to be the best${value}`
    : `it is the best so far${value}, but a better one may exist`;
  return { ...report, remark, details: `found by ${answer.method}; the bound rests on ${answer.ground ?? ""}` };
}

export function ofCount({ all, distinct, method, reason, by_residuum }: Count): Report {
  const turned = distinct === null ? "" : `, or ${grouped(distinct)} up to rotation and reflection`;
  return {
    verdict: all === 0 ? "there is no such square" : `${counted(all, "square")} in all${turned}`,
    remark: reason ? GROUNDS.arithmetic : "the count is exhaustive",
    tone: all === 0 ? "bad" : "good",
    details: reason ?? `counted by the method “${method}”`,
    tallies: by_residuum.length > 1 ? by_residuum : undefined,
  };
}

export function ofProgress({ done, total, squares }: Progress, seconds: number): Report {
  const left =
    done > 0 && seconds > 1
      ? `about ${duration((seconds * (total - done)) / done)} to go`
      : "the time is not known yet";
  return {
    verdict: `counting: ${counted(squares, "square")} so far`,
    remark: `${grouped(done)} of ${counted(total, "part")} are done; ${left}`,
    progress: done / Math.max(1, total),
  };
}

/** Null until the runs support a figure. */
export function ofEstimate({
  exact,
  reason,
  log10_all,
  log10_distinct,
  relative_error,
  runs,
}: Estimate): Report | null {
  const turned = (number: string): string => `, or ${number} up to rotation and reflection`;
  if (reason) {
    return { verdict: "there is no such square", remark: "Details gives the reason", tone: "bad", details: reason };
  } else if (exact) {
    const verdict = `${counted(exact.all, "square")} in all${exact.distinct === null ? "" : turned(grouped(exact.distinct))}`;
    return { verdict, remark: "the count is exhaustive", tone: "good" };
  } else if (log10_all === null || relative_error === null) {
    return null;
  }
  return {
    verdict: `about ${scientific(log10_all)} squares in all${log10_distinct === null ? "" : turned(scientific(log10_distinct))}`,
    remark: `this is an estimate, with a standard error of ${(100 * relative_error).toFixed(1)}%`,
    details: `estimated from ${counted(runs, "independent run")}`,
  };
}
