// The searches of Find. Each reports as it goes, so that a stopped one leaves what it has found.

import { inRows } from "../../cells.ts";
import type { ProblemSpec } from "../../library/calls.ts";
import type { Engine } from "../../library/engine.ts";
import type { Answer, Estimate, Square } from "../../library/types.ts";
import { flags, shellWord } from "../../problem.ts";
import { counted } from "../../words.ts";
import type { Of } from "../../work/content.ts";
import { ofAnswer, ofCount, ofEstimate, ofProgress } from "./reports.ts";
import type { Report } from "./reports.ts";

const PRECISION = 0.02;

/** The search for the demands that conflict gets this many seconds. */
const CONFLICT_TIME = 5;

export interface Search {
  engine: Engine;
  problem: ProblemSpec;
  /** Shows a result, and any square that goes with it. */
  report: (result: Report, square?: Square) => void;
  /** Shows how the work stands, and says what to show if it is stopped there. */
  progress: (now: Report, ifStopped?: Report) => void;
}

export function solveCommand(problem: ProblemSpec, { direction, name }: Of<"problem">["objective"]): string {
  return `subsq-sat ${flags(problem)}${direction === "any" ? "" : ` --${direction} ${shellWord(name)}`}`;
}

export async function solve({ engine, problem, report }: Search, objective: Of<"problem">["objective"]): Promise<void> {
  const settings = objective.direction === "any" ? {} : { [objective.direction]: objective.name };
  const show = (answer: Answer): void => {
    const command = solveCommand(problem, objective) + (answer.conflict ? " --why" : "");
    report({ ...ofAnswer(answer), command }, answer.status === "sat" ? answer.square : undefined);
  };
  const { answer } = await engine.run({ problem, operation: "solve", settings }, { improved: show });
  show(answer);
  if (answer.status === "unsat") {
    const explained = await engine.run({
      problem,
      operation: "solve",
      settings: { why: true, timeout: CONFLICT_TIME },
    });
    show(explained.answer.conflict ? explained.answer : answer);
  }
}

export async function another({ engine, problem, report }: Search, seen: number[][]): Promise<void> {
  const [seed, found] = [seen.length + 1, [] as Square[]];
  const listeners = { listed: (square: Square) => found.push(square) };
  const { list } = await engine.run({ problem, operation: "list", settings: { seed } }, listeners, seen.map(inRows));
  const command = `subsq-sat list ${flags(problem)} --seed ${seed}`;
  if (found[0]) {
    const details = "it is the last square that this command lists";
    report(
      { verdict: "another square, verified", tone: "good", details, command: `${command} --limit ${list.squares}` },
      found[0],
    );
  } else if (list.complete) {
    report({
      verdict: seen.length > 0 ? "there is no other square" : "there is no such square",
      remark: "the search was exhaustive",
      command,
    });
  }
}

export async function count({ engine, problem, report, progress }: Search): Promise<void> {
  const [command, start] = [`subsq-sat count ${flags(problem)}`, performance.now()];
  progress({ verdict: "counting…", command });
  const result = await engine.run(
    { problem, operation: "count" },
    {
      counted(now) {
        const ifStopped = {
          verdict: `at least ${counted(now.squares, "square")}`,
          remark: "the count was stopped",
          command,
        };
        progress({ ...ofProgress(now, (performance.now() - start) / 1000), command }, ifStopped);
      },
    },
  );
  report({ ...ofCount(result.count), command });
}

export async function estimate({ engine, problem, report, progress }: Search): Promise<void> {
  const command = `subsq-sat estimate ${flags(problem)} --precision ${PRECISION}`;
  const show = (figures: Estimate): void => {
    const result = ofEstimate(figures);
    if (result) {
      report({ ...result, command });
    }
  };
  progress({ verdict: "estimating…", command });
  const result = await engine.run(
    { problem, operation: "estimate", settings: { precision: PRECISION } },
    { estimated: show },
  );
  report({
    ...(ofEstimate(result.estimate.estimate) ?? { verdict: "unknown", remark: "too few tries gave a square" }),
    command,
  });
}

export async function spectrum(
  { engine, problem, report, progress }: Search,
  chart: (answers: Answer[]) => void,
): Promise<void> {
  const [source, answers] = [{ command: `subsq-sat spectrum ${flags(problem)}`, isSpectrum: true }, [] as Answer[]];
  const result = await engine.run(
    { problem, operation: "spectrum" },
    {
      decided(answer) {
        answers.push(answer);
        chart([...answers]);
        const ifStopped = {
          verdict: "the spectrum was stopped",
          remark: "the residua that it has not decided are unknown",
          ...source,
        };
        progress({ verdict: `${answers.length} of the residua are decided…`, ...source }, ifStopped);
      },
    },
  );
  chart(result.spectrum.residua);
  const occurring = result.spectrum.residua.filter((answer) => answer.status === "sat").length;
  report({ verdict: `${occurring} of the residua have squares`, remark: "choose one below to see it", ...source });
}
