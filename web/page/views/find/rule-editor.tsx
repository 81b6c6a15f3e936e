// The sections of Find that change the rules: the usual properties, and a problem of the visitor's own.

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";

import { inRows } from "../../cells.ts";
import { contentOf } from "../../files.ts";
import { Failure } from "../../library/calls.ts";
import { inspect, readText } from "../../library/instant.ts";
import { Button, Choice, Field, FileButton, Section, Tick } from "../../parts/controls.tsx";
import { boardOf, hasFile, PROPERTIES, withBoard, withFile } from "../../problem.ts";
import { keystroke, open } from "../../session.ts";
import type { Document } from "../../session.ts";
import { explained } from "../../words.ts";
import type { Of } from "../../work/content.ts";
import { problemInFile } from "./examples.ts";

type Problem = Of<"problem">;

const MAX_FILE_MEBIBYTES = 1;

const MEANINGS = {
  additive: "every line also has the same sum, as in an ordinary magic square.",
  associated: "any two cells that are opposite through the centre have the same sum.",
  pandiagonal: "the diagonals that wrap around the edges have the residuum too.",
};

/** An example's residuum does not follow the visitor into a problem of their own. */
function withoutPreset(problem: Problem): Partial<Problem> {
  return problem.isResiduumPreset ? { ...withBoard(problem, { residuum: "" }), isResiduumPreset: false } : {};
}

export function MoreRules({ document: { content, edit } }: { document: Document<Problem> }): VNode {
  const { objective } = content;
  return (
    <Section title="More rules">
      {PROPERTIES.map((name) => (
        <Tick key={name} isOn={content[name]} onToggle={(isOn) => edit(() => ({ [name]: isOn }))}>
          <b class="term">{name}:</b> {MEANINGS[name]}
        </Tick>
      ))}
      <Field
        label="Values"
        value={content.values}
        placeholder="such as: odd primes below 200"
        onType={(values, group) => edit((problem) => ({ ...withoutPreset(problem), values }), group)}
      />
      <div class="row">
        <Choice
          label="Look for"
          value={objective.direction}
          options={[
            ["any", "any square"],
            ["minimize", "the least"],
            ["maximize", "the greatest"],
          ]}
          onChoose={(direction) => edit(() => ({ objective: { ...objective, direction } }))}
        />
        {objective.direction !== "any" && (
          <Field
            label="of"
            value={objective.name}
            onType={(name, group) => edit(() => ({ objective: { ...objective, name } }), group)}
          />
        )}
      </div>
      {objective.direction !== "any" && (
        <p class="note">
          Type “largest” for the largest value, “r” for the residuum, “square” for the cells row by row, or the name of
          a total.
        </p>
      )}
    </Section>
  );
}

interface OwnProblemProps {
  document: Document<Problem>;
  failure: Failure | null;
  /** The cells of the group that is being painted, or null if none is. */
  painted: number[] | null;
  onPaint: (painted: number[] | null) => void;
}

export function OwnProblem({ document: { content, edit }, failure, painted, onPaint }: OwnProblemProps): VNode {
  const editor = useRef<HTMLTextAreaElement>(null);
  const [measure, setMeasure] = useState("residuum");
  const [total, setTotal] = useState("r");
  const setFile = (file: string, group?: object): void => {
    edit((problem) => ({ ...withoutPreset(problem), ...withFile(problem, file) }), group);
  };
  const addGroup = (): void => {
    const file = withGroup(content, painted ?? [], measure, total.trim());
    inspect({ file });
    setFile(file);
    onPaint(null);
  };
  const openFile = async (file: File): Promise<void> => {
    open(problemInFile(readText(await contentOf(file, MAX_FILE_MEBIBYTES))));
  };
  const goTo = (line: number): void => {
    // The editor's own text has plain line ends, whatever the file had.
    const lines = editor.current?.value.split("\n") ?? [];
    const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
    editor.current?.focus();
    editor.current?.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  };
  const line = failure?.line ?? null;
  return (
    <Section title="A problem of your own">
      <Tick isOn={painted !== null} onToggle={(isOn) => onPaint(isOn ? [] : null)}>
        <b>Paint a group:</b> tap its cells on the board, and give it a total.
      </Tick>
      {painted !== null && (
        <>
          <div class="row">
            <Choice label="Its" value={measure} options={["residuum", "sum"]} onChoose={setMeasure} />
            <Field label="is" value={total} onType={setTotal} />
            <Button isDisabled={painted.length === 0} onPress={addGroup}>
              Add the group
            </Button>
          </div>
          <p class="note">
            A total is a number, a range such as 30..39, “odd” or “even”, “r” for the square's residuum, or a name that
            other groups can share.
          </p>
        </>
      )}
      <label class="editor">
        <span>The problem file</span>
        <textarea
          ref={editor}
          rows={8}
          spellcheck={false}
          autocapitalize="off"
          placeholder="order = 6"
          aria-invalid={line !== null}
          value={content.file}
          onInput={({ currentTarget: { value } }) => setFile(value, keystroke("file", content.file, value))}
        />
      </label>
      {failure && line !== null && <p class="fault">{explained(failure, "the problem file")}</p>}
      <div class="row">
        {line !== null && <Button onPress={() => goTo(line)}>Go to line {line}</Button>}
        <FileButton onOpen={openFile}>Open a problem file</FileButton>
      </div>
    </Section>
  );
}

/** The problem's file with a rule for these cells. Its label is one that no map has yet. */
function withGroup(problem: Problem, cells: number[], measure: string, total: string): string {
  if (total === "") {
    throw new Failure("give the group a total: a number or a name");
  }
  const head = hasFile(problem) ? problem.file.trimEnd() : `order = ${problem.order}`;
  const used = inspect({ file: head }).labels.flat();
  const label = "abcdefghijklmnpq".split("").find((letter) => !used.includes(letter)) ?? "a";
  const map = inRows(boardOf(problem).cells.map((_, cell) => (cells.includes(cell) ? label : ".")));
  const rows = map.map((row) => row.join(" ")).join("\n");
  return `${head}\n\n[[rule]]\nmap = """\n${rows}\n"""\n${measure} = ${/^-?\d+$/.test(total) ? total : JSON.stringify(total)}\n`;
}
