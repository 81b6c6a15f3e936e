// The frame of a view. The goal, the result of the last action and the board are always in sight together.

import type { ComponentChildren, VNode } from "preact";

import type { Inspection } from "../library/types.ts";
import { counted, sentence } from "../words.ts";

/** The result of the last action. */
export interface Status {
  verdict: string;
  remark?: string;
  tone?: "good" | "bad";
  /** The share of some work that is done. */
  progress?: number;
}

interface LayoutProps {
  name: string;
  isShown: boolean;
  goal: string[];
  status: Status;
  isBusy?: boolean;
  board: ComponentChildren;
  children: ComponentChildren;
}

export function Layout({ name, isShown, goal, status, isBusy = false, board, children }: LayoutProps): VNode {
  return (
    <section id={name.toLowerCase()} class="view" aria-label={name} hidden={!isShown}>
      <p class="goal" tabIndex={0}>
        {goal.map(sentence).join(" ")}
      </p>
      <div class={`status ${status.tone ?? ""}`} role="status" tabIndex={0}>
        <strong>{sentence(status.verdict)}</strong> {status.remark && sentence(status.remark)}
        {isBusy && <progress key={status.progress === undefined} aria-label="Progress" value={status.progress} />}
      </div>
      <div class="board">{board}</div>
      <div class="side">{children}</div>
    </section>
  );
}

/** The rules in force, in words. */
export function rulesInWords({ rules, given, assumption }: Inspection, { withGiven = true } = {}): string[] {
  const cells = given.filter((value) => value !== null).length;
  return [
    ...rules,
    ...(withGiven && cells > 0 ? [`${counted(cells, "cell")} ${cells === 1 ? "is" : "are"} given`] : []),
    ...(assumption === null ? [] : [`this rests on a doubtful reading: ${assumption}`]),
  ];
}
