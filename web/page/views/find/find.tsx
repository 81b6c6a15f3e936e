// The view Find: a problem, its given cells, and the searches for its squares.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

import { blanks } from "../../cells.ts";
import { Failure } from "../../library/calls.ts";
import { Board, useSelection } from "../../parts/board.tsx";
import { Button, Command, Offers, Section, UndoButtons } from "../../parts/controls.tsx";
import { Layout, rulesInWords } from "../../parts/layout.tsx";
import { OrderAndResiduum } from "../../parts/order-and-residuum.tsx";
import { problemEntry, SaveMenu, squareEntries } from "../../parts/save-menu.tsx";
import type { MenuEntry } from "../../parts/save-menu.tsx";
import { boardOf, plainForm, withBoard } from "../../problem.ts";
import { open } from "../../session.ts";
import type { Document } from "../../session.ts";
import { explained, sentence } from "../../words.ts";
import { problemOf } from "../../work/content.ts";
import type { Of } from "../../work/content.ts";
import { Conflict, SpectrumChart, Tallies } from "./charts.tsx";
import { EXAMPLES } from "./examples.ts";
import { objectiveInWords, squareVerdict } from "./reports.ts";
import type { Report } from "./reports.ts";
import { MoreRules, OwnProblem } from "./rule-editor.tsx";
import { solveCommand } from "./searches.ts";
import { useFind } from "./use-find.ts";
import type { Find, Question } from "./use-find.ts";

type Problem = Of<"problem">;

interface Props {
  document: Document<Problem>;
  isShown: boolean;
  /** It changes whenever an item is opened. */
  openings: number;
}

export function FindView({ document, isShown, openings }: Props): VNode {
  const { id, content, edit } = document;
  const find = useFind(document);
  const { question, job, actions } = find;
  const { spec, rules, whole, square } = question;
  const [selected, select] = useSelection(id, content.order);
  const [painted, paint] = usePainting(`${id} ${content.order}`);
  const report = find.report ?? standing(content, question);
  const [last, isBest] = [content.found[content.order]?.square, content.objective.direction !== "any"];

  // A problem that is opened is solved at once, unless it is an empty one to be filled in.
  useEffect(() => {
    if (isShown && !last && Object.keys(content.boards).length + content.file.length > 0) {
      actions.solve();
    }
  }, [openings]);

  const examples = EXAMPLES.map(({ name, about, content }) => ({ name, about, take: () => open(content()) }));
  const blank = {
    name: "New problem",
    about: "An empty square of order 4, with any residuum.",
    take: () => open(problemOf(plainForm(4))),
  };
  const board = (
    <Board
      label="The square, with any given cells"
      cells={boardOf(content).cells}
      fixed={rules?.given}
      backdrop={last && { values: last, isFaint: !square }}
      inspection={rules}
      blamed={report.blamed}
      selected={selected}
      onSelect={select}
      onEdit={(cells, group) => edit((problem) => withBoard(problem, { cells }), group)}
      onStep={document.step}
      picking={
        painted
          ? {
              picked: painted,
              onPick: (cell, isOn) => paint([...painted.filter((it) => it !== cell), ...(isOn ? [cell] : [])]),
            }
          : undefined
      }
    />
  );
  const shownRules = whole ?? rules;
  const goal = [
    ...(shownRules ? rulesInWords(shownRules) : ["the rules cannot be read yet"]),
    ...(isBest ? [`the best square has ${objectiveInWords(content.objective)}`] : []),
  ];
  return (
    <Layout name="Find" isShown={isShown} goal={goal} status={report} isBusy={job.isBusy} board={board}>
      <div class="row actions">
        <Button isPrimary onPress={job.isBusy ? job.stop : actions.solve}>
          {job.isBusy ? "Stop" : isBest ? "Find the best" : "Find a square"}
        </Button>
        <Button onPress={actions.another}>Another</Button>
        <SaveMenu content={content} entries={filesOf(find)} />
        <UndoButtons document={document} />
      </div>
      {report.offer === "estimate" && (
        <div class="row">
          <Button onPress={actions.estimate}>Estimate it</Button>
        </div>
      )}
      <OrderAndResiduum
        form={content}
        inForce={rules?.residuum}
        onOrder={(order) => edit(() => ({ order }))}
        onResiduum={(residuum, group) =>
          edit((problem) => ({ ...withBoard(problem, { residuum }), isResiduumPreset: false }), group)
        }
      />
      {report.conflict && report.conflict.length > 0 && <Conflict demands={report.conflict} />}
      {report.tallies && <Tallies tallies={report.tallies} />}
      {find.spectrum && <SpectrumChart answers={find.spectrum.answers} size={content.order ** 2} onPick={find.pick} />}
      <Section title="Examples">
        <Offers offers={[...examples, blank]} />
      </Section>
      <Section title="More to do">
        <Offers
          offers={[
            { name: "Count", about: "How many squares are there?", take: actions.count },
            { name: "Spectrum", about: "Which residua have a square?", take: actions.spectrum },
            { name: "Clear", about: "Empty the board, and keep the rules.", take: () => edit(cleared) },
          ]}
        />
      </Section>
      <MoreRules document={document} />
      <OwnProblem
        document={document}
        failure={spec instanceof Failure ? spec : null}
        painted={painted}
        onPaint={paint}
      />
      {!(spec instanceof Failure) && (
        <Section title="Details">
          {report.details && <p>{sentence(report.details)}</p>}
          <Command text={report.command ?? solveCommand(spec, content.objective)} />
          <div class="row">
            <Button isDisabled={job.isBusy} onPress={actions.saveFormula}>
              Save the formula (DIMACS)
            </Button>
            {report.offer === "refutation" && (
              <Button isDisabled={job.isBusy} onPress={actions.saveRefutation}>
                Save a refutation (DRAT)
              </Button>
            )}
          </div>
        </Section>
      )}
    </Layout>
  );
}

/** The cells that are being painted on a board. Another board starts with none. */
function usePainting(board: string): [number[] | null, (cells: number[] | null) => void] {
  const [painting, setPainting] = useState<{ board: string; cells: number[] } | null>(null);
  return [
    painting && (painting.board === board ? painting.cells : []),
    (cells) => setPainting(cells && { board, cells }),
  ];
}

/** What there is to say when no action has been taken on this question. */
function standing(problem: Problem, { spec, key, rules, square }: Question): Report {
  const found = problem.found[problem.order];
  if (spec instanceof Failure) {
    return { verdict: explained(spec, "the problem file"), tone: "bad" };
  } else if (square && found?.search?.question === key) {
    return { ...found.search, tone: "good" };
  } else if (square) {
    const remark = problem.objective.direction === "any" ? undefined : "it has not been shown to be the best here";
    return { verdict: squareVerdict(rules?.groups.find((group) => group.line)?.total ?? null), remark, tone: "good" };
  } else if (found) {
    return {
      verdict: "the question has changed",
      remark: "the grey numbers are the last square found, which does not fit it",
    };
  }
  return { verdict: "ready", remark: "type in any cells that you want to give, and then find a square" };
}

function cleared(problem: Problem): Partial<Problem> {
  const found = Object.fromEntries(Object.entries(problem.found).filter(([order]) => Number(order) !== problem.order));
  return { ...withBoard(problem, { cells: blanks(problem.order) }), found };
}

/** The problem file is the one that the quoted command needs, which for a spectrum has no residuum. */
function filesOf({ question: { spec, square }, report, spectrum }: Find): MenuEntry[] {
  if (spec instanceof Failure) {
    return [];
  }
  return [
    ...(square ? squareEntries(spec, square) : []),
    problemEntry(report?.isSpectrum && spectrum ? spectrum.problem : spec),
  ];
}
