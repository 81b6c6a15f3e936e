// The results that do not fit in the status: a conflict, counts by residuum, and the spectrum.

import type { VNode } from "preact";

import type { Answer, Tally } from "../../library/types.ts";
import { Button, range } from "../../parts/controls.tsx";
import { grouped, quoted } from "../../words.ts";

const SIGNS = { sat: "✓", unsat: "–", unknown: "?" };
const MEANINGS = { sat: "has a square", unsat: "has none", unknown: "is unknown" };

export function Conflict({ demands }: { demands: string[] }): VNode {
  return (
    <ul class="conflict">
      {demands.map((demand) => (
        <li key={demand}>{quoted(demand)}</li>
      ))}
    </ul>
  );
}

export function Tallies({ tallies }: { tallies: Tally[] }): VNode {
  const most = Math.max(...tallies.map((tally) => tally.all));
  return (
    <table>
      <thead>
        <tr>
          <th>Residuum</th>
          <th>All squares</th>
        </tr>
      </thead>
      <tbody>
        {tallies.map(({ residuum, all }) => (
          <tr key={residuum}>
            <td>{residuum}</td>
            <td>
              <span class="bar" style={{ width: `${(50 * all) / most}%` }} />
              {grouped(all)}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SpectrumChart({
  answers,
  size,
  onPick,
}: {
  answers: Answer[];
  size: number;
  onPick: (answer: Answer) => void;
}): VNode {
  const decided = new Map(answers.map((answer) => [answer.residuum ?? 0, answer]));
  return (
    <>
      <p class="note">A residuum with ✓ has a square, one with – has none, and ? is unknown.</p>
      <div class="spectrum">
        {range(Math.min(1, ...decided.keys()), Math.max(size, ...decided.keys())).map((residuum) => {
          const answer = decided.get(residuum);
          const status = answer?.status ?? "unknown";
          return (
            <span key={residuum} class={status}>
              <Button
                label={`Residuum ${residuum} ${MEANINGS[status]}`}
                isDisabled={!answer}
                onPress={() => answer && onPick(answer)}
              >
                {residuum} {SIGNS[status]}
              </Button>
            </span>
          );
        })}
      </div>
    </>
  );
}
