// What Find knows of its question, and the actions on it.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { entryOf } from "../../cells.ts";
import { download } from "../../files.ts";
import { attempt, Failure } from "../../library/calls.ts";
import type { ProblemSpec } from "../../library/calls.ts";
import { inspect, problemFile } from "../../library/instant.ts";
import type { Answer, Inspection, Square } from "../../library/types.ts";
import { useJob } from "../../parts/job.ts";
import type { Job } from "../../parts/job.ts";
import { boardOf, rulesOf, specOf, withBoard } from "../../problem.ts";
import { announce, open } from "../../session.ts";
import type { Document } from "../../session.ts";
import { sentence } from "../../words.ts";
import type { Of } from "../../work/content.ts";
import { problemInFile } from "./examples.ts";
import { ofAnswer, STOPPED } from "./reports.ts";
import type { Report } from "./reports.ts";
import * as searches from "./searches.ts";

type Problem = Of<"problem">;

/** All that follows from the form with no search. */
export interface Question {
  spec: ProblemSpec | Failure;
  /** Tells it from every other question. */
  key: string;
  /** The rules alone, with the typed cells or the square on them. */
  rules: Inspection | null;
  /** The whole problem. */
  whole: Inspection | null;
  /** The last square found, if it passes the checker. */
  square: number[] | null;
}

function orNull<Value>(result: Value | Failure): Value | null {
  return result instanceof Failure ? null : result;
}

function questionOf(problem: Problem): Question {
  const [spec, last] = [attempt(() => specOf(problem)), problem.found[problem.order]?.square];
  const whole = spec instanceof Failure ? null : inspect(spec, last);
  const square = last && whole?.faults?.length === 0 ? last : null;
  const rules = orNull(attempt(() => inspect(rulesOf(problem), square ?? boardOf(problem).cells.map(entryOf))));
  const objective = problem.objective.direction === "any" ? null : problem.objective;
  return { spec, key: JSON.stringify([orNull(spec), objective]), rules, whole, square };
}

export interface Find {
  question: Question;
  job: Job;
  /** The result of the last action on this question. */
  report: Report | null;
  /** The spectrum of this problem, with any residuum. */
  spectrum: { answers: Answer[]; problem: ProblemSpec } | null;
  actions: Record<
    "solve" | "another" | "count" | "estimate" | "spectrum" | "saveFormula" | "saveRefutation",
    () => void
  >;
  pick: (answer: Answer) => void;
}

export function useFind({ id, content, edit }: Document<Problem>): Find {
  const job = useJob();
  const question = useMemo(() => questionOf(content), [content]);
  const anyResiduum = useMemo(() => orNull(attempt(() => freed(content))), [content]);
  const [key, freeKey] = [id + question.key, id + JSON.stringify(anyResiduum)];
  const [last, setLast] = useState<{ key: string; report: Report } | null>(null);
  const [chart, setChart] = useState({ key: "", answers: [] as Answer[] });
  const seen = useRef({ key, squares: [] as number[][] });
  // An answer to another question is of no use.
  useLayoutEffect(() => {
    job.cancel();
    setLast((last) => (last?.key === key ? last : null));
  }, [key]);

  const keep = (problem: Problem, square: Square, search: Report | null, asked = question.key): Partial<Problem> => {
    const { verdict = "", remark = "", command = "", details = "" } = search ?? {};
    const found = { square: square.flat(), search: search && { question: asked, verdict, remark, command, details } };
    return { found: { ...problem.found, [problem.order]: found } };
  };

  const start = (work: (search: searches.Search) => Promise<void>, problem = question.spec): void => {
    if (problem instanceof Failure) {
      scrollTo(0, 0);
      return;
    }
    const group = {};
    let [latest, ifStopped]: [Report, Report] = [{ verdict: "searching…" }, STOPPED];
    const progress = (now: Report, stopped = ifStopped): void => {
      [latest, ifStopped] = [now, stopped];
      setLast({ key, report: now });
    };
    const report = (result: Report, square?: Square): void => {
      progress(result, result);
      if (square) {
        // The item holds the report with its square, so that Undo brings both back.
        edit((now) => keep(now, square, result), group);
        setLast(null);
      }
    };
    progress(latest);
    scrollTo(0, 0);
    job.run(
      (engine) => work({ engine, problem, report, progress }),
      ({ kind, message }) => {
        const canEstimate = work === searches.count && problem.file === undefined && problem.values === undefined;
        const remark = canEstimate
          ? "the page can estimate the number instead"
          : "Details has a command for a larger computer";
        const tooLarge: Partial<Report> =
          kind === "too_large" ? { remark, offer: canEstimate ? "estimate" : undefined } : {};
        progress(
          kind === "stopped" ? ifStopped : { verdict: message, tone: "bad", command: latest.command, ...tooLarge },
        );
      },
    );
  };

  const save = (call: "formula" | "refutation", name: string): void => {
    const problem = question.spec;
    if (!(problem instanceof Failure) && !job.isBusy) {
      job.run(
        async (engine) => download(name, await engine.file({ call, problem })),
        ({ message }) => announce(sentence(`the file was not saved: ${message}`)),
      );
    }
  };

  const another = (): void => {
    const earlier = seen.current.key === key ? seen.current.squares : [];
    const squares = [
      ...new Map([...earlier, ...(question.square ? [question.square] : [])].map((it) => [String(it), it])).values(),
    ];
    seen.current = { key, squares };
    start((search) => searches.another(search, squares));
  };

  /** The residuum of an answer in the spectrum becomes that of the question. */
  const pick = (answer: Answer): void => {
    const withAnswer = (problem: Problem): Partial<Problem> => ({
      ...withBoard(problem, { residuum: String(answer.residuum) }),
      isResiduumPreset: false,
      ...(answer.status === "sat" ? keep(problem, answer.square, null) : {}),
    });
    if (anyResiduum?.file !== undefined && anyResiduum.file !== content.file) {
      const problem = problemInFile(anyResiduum.file);
      open({ ...problem, ...withAnswer(problem) });
      return;
    }
    edit(withAnswer);
    setLast(
      answer.status === "sat"
        ? null
        : { key: id + questionOf({ ...content, ...withAnswer(content) }).key, report: ofAnswer(answer) },
    );
    scrollTo(0, 0);
  };

  return {
    question,
    job,
    report: last?.key === key ? last.report : null,
    spectrum: chart.key === freeKey && anyResiduum ? { answers: chart.answers, problem: anyResiduum } : null,
    actions: {
      solve: () => start((search) => searches.solve(search, content.objective)),
      another,
      count: () => start(searches.count),
      estimate: () => start(searches.estimate),
      spectrum: () =>
        start(
          (search) => searches.spectrum(search, (answers) => setChart({ key: freeKey, answers })),
          anyResiduum ?? question.spec,
        ),
      saveFormula: () => save("formula", "square.cnf"),
      saveRefutation: () => save("refutation", "none.drat"),
    },
    pick,
  };
}

/** The problem with any residuum, even if its file demands one. */
function freed(problem: Problem): ProblemSpec {
  const spec = specOf({ ...problem, ...withBoard(problem, { residuum: "" }) });
  return inspect(spec).residuum === null ? spec : { file: problemFile(spec, { anyResiduum: true }) };
}
