// The questions of the view Find about all squares: their number, and the spectrum.

import { button, grouped, make, onClick, sentence } from "./dom.ts";
import { ask, desk, draw, unknown } from "./find.ts";
import type { Answer, Count, Progress, Question } from "./protocol.ts";
import { flags } from "./question.ts";
import { save, squareButtons } from "./saving.ts";

const PRECISION = 0.02;
const SIGNS = { sat: "✓", unsat: "–", unknown: "?" };
const MEANINGS = { sat: "a square", unsat: "none", unknown: "unknown" };

function count(): Promise<void> {
  let found = 0;
  const listener = (progress: Progress): void => {
    found = progress.squares ?? found;
    desk.measure(progress);
  };
  const work = async (asked: Question): Promise<void> => {
    desk.quote(`subsq-sat count ${flags(asked)}`);
    try {
      showCount(await desk.engine.ask("count", { question: asked }, { listener }));
    } catch (error) {
      if (!(error instanceof Error && error.message.includes("too large"))) {
        throw error;
      }
      const instead = make("div", "row", button("Estimate it", estimate));
      desk.say(error.message, "the command below can count on a cluster, or give a lower bound", instead);
    }
  };
  return ask(work, () => {
    desk.say(`at least ${grouped(found)} squares`, "the count was stopped");
  });
}

function showCount({ all, distinct, method, reason, by_residuum: rows }: Count): void {
  const most = Math.max(...rows.map((row) => row.all));
  const table = make("table", "", make("tr", "", make("th", "", "residuum"), make("th", "", "squares")));
  for (const row of rows.filter(({ residuum }) => residuum > 0)) {
    const bar = make("span", "bar");
    bar.style.width = `${String((50 * row.all) / most)}%`;
    table.append(make("tr", "", make("td", "", String(row.residuum)), make("td", "", bar, grouped(row.all))));
  }
  const turned = distinct === null || all === 0 ? "" : `, or ${grouped(distinct)} up to rotation and reflection`;
  const verdict = all === 0 ? "none" : `${grouped(all)} ${all === 1 ? "square" : "squares"}${turned}`;
  desk.say(verdict, reason ?? `an exhaustive count, by ${method}`, ...(table.rows.length > 2 ? [table] : []));
}

function estimate(): Promise<void> {
  let show = unknown;
  const take = ({ figure }: Progress): void => {
    if (typeof figure === "string") {
      show = () => {
        desk.say(figure.startsWith("exactly") ? `${figure} squares` : `an estimate: ${figure}`);
      };
      show();
    }
  };
  const work = async (asked: Question): Promise<void> => {
    desk.quote(`subsq-sat estimate ${flags(asked)} --precision ${String(PRECISION)}`);
    const result = await desk.engine.ask("estimate", { question: asked, precision: PRECISION, seed: 0 }, { listener: take });
    desk.say(result.reason === undefined ? "unknown" : "none", result.reason ?? "too few runs gave a square");
    take(result);
  };
  return ask(work, () => {
    show();
  });
}

function spectrum(): Promise<void> {
  const decided = new Map<number, Answer>();
  let show: (verdict: string) => void = unknown;
  const work = async (withResiduum: Question): Promise<void> => {
    const asked = { ...withResiduum, residuum: "", any_residuum: true };
    desk.quote(`subsq-sat spectrum ${flags(asked)}`);
    show = (verdict) => {
      desk.say(verdict, "✓ has a square, – has none, and ? is unknown. Choose one to see it", ...chart(asked, decided));
    };
    const take = ({ answer }: Progress): void => {
      if (answer) {
        decided.set(answer.residuum ?? 0, answer);
      }
    };
    const listener = (progress: Progress): void => {
      take(progress);
      desk.measure({ done: decided.size, total: asked.given?.length ?? 0 });
    };
    for (const answer of (await desk.engine.ask("spectrum", { question: asked, how: {} }, { listener })).residua) {
      take({ answer });
    }
    show("the spectrum: which residua occur");
  };
  return ask(work, () => {
    show("the spectrum so far; all other residua are unknown");
  });
}

/** A button for each residuum, and the place where the chosen one is explained. */
function chart(asked: Question, decided: Map<number, Answer>): HTMLElement[] {
  const [boxes, detail] = [make("div", "spectrum"), make("div")];
  for (let residuum = 1; residuum <= Math.max(asked.given?.length ?? 0, ...decided.keys()); residuum++) {
    const { status, square, reason } = decided.get(residuum) ?? { status: "unknown" };
    const words = `residuum ${String(residuum)}: ${MEANINGS[status]}`;
    const choose = (): void => {
      const saving = square ? [squareButtons(desk, asked, square.flat())] : [];
      detail.replaceChildren(make("p", "", sentence(reason === undefined ? words : `${words}; ${reason}`)), ...saving);
      void draw(square?.flat(), [], { ...asked, given: [] });
    };
    const box = button(`${String(residuum)} ${SIGNS[status]}`, choose, status);
    box.title = words;
    boxes.append(box);
  }
  const file = button("problem.toml, with its residuum free", () =>
    save(desk, "problem.toml", () => ({ task: "save", question: asked, format: "toml" })),
  );
  return [boxes, detail, ...(flags(asked).includes("--problem") ? [make("div", "row", file)] : [])];
}

export function setUp(): void {
  onClick("count", count);
  onClick("spectrum", spectrum);
}
