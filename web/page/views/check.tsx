// The view Check: a square that is typed, pasted or opened.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { blanks, cellAt, entryOf, isBlank, isGarbled } from "../cells.ts";
import { contentOf } from "../files.ts";
import { attempt, Failure } from "../library/calls.ts";
import { inspect, readSquare, readText } from "../library/instant.ts";
import type { ReadSquare } from "../library/instant.ts";
import type { Inspection } from "../library/types.ts";
import { Board, mistakesIn, useSelection } from "../parts/board.tsx";
import { Button, Command, FileButton, Offers, Section, UndoButtons } from "../parts/controls.tsx";
import { Layout, rulesInWords } from "../parts/layout.tsx";
import type { Status } from "../parts/layout.tsx";
import { OrderAndResiduum } from "../parts/order-and-residuum.tsx";
import { problemEntry, SaveMenu, squareEntries } from "../parts/save-menu.tsx";
import { blockOf, fits, isSquare, withBlock } from "../paste.ts";
import { copyOf, flags, plainForm, specOf, withBoard } from "../problem.ts";
import { announce, open } from "../session.ts";
import type { Document } from "../session.ts";
import { explained, sentence } from "../words.ts";
import { MAX_ORDER } from "../work/content.ts";
import type { Form, Of } from "../work/content.ts";

type Check = Of<"check">;

const MAX_FILE_MEBIBYTES = 20;

export const BLANK_CHECK: Check = { kind: "check", ...plainForm(4), entries: {} };

const EXAMPLES = [
  ["Kochański", "The first of the squares that Kochański published in 1686.", "1 6 13 2 10 5 14 9 7 12 11 16 8 3 4 15"],
  ["Order 3", "The smallest size with more than one cell that has such a square.", "6 9 2 3 5 7 8 1 4"],
  ["Lo Shu", "An ordinary magic square, whose lines have the same sum but not the same residuum.", "4 9 2 3 5 7 8 1 6"],
] as const;

/** A square as an item of its own. It is held to these rules if they are for its order. */
function checkOf(cells: string[], rules?: Form): Check {
  const order = Math.sqrt(cells.length);
  return { kind: "check", ...(rules?.order === order ? copyOf(rules) : plainForm(order)), entries: { [order]: cells } };
}

/** A square that the library refuses for a cell that is no number is loaded too, so that the cell can be mended. */
function wholeSquare(input: Uint8Array, plainText: () => string): ReadSquare {
  const square = attempt(() => readSquare(input));
  const text = attempt(plainText);
  const block = text instanceof Failure ? null : blockOf(text);
  if (
    block &&
    isSquare(block) &&
    block.length <= MAX_ORDER &&
    block.flat().some(isGarbled) &&
    square instanceof Failure
  ) {
    return { cells: block.flat(), assumption: null, has_more: false };
  } else if (square instanceof Failure) {
    throw square;
  }
  return square;
}

export function CheckView({
  document,
  isShown,
  problem,
}: {
  document: Document<Check>;
  isShown: boolean;
  problem: Form;
}): VNode {
  const { id, content, edit } = document;
  const { order } = content;
  const cells = content.entries[order] ?? blanks(order);
  const [selected, select] = useSelection(id, order);
  const [refusal, setRefusal] = useState<{ content: Check; remark: string } | null>(null);
  const judged = useMemo(
    () =>
      attempt(() => {
        const spec = specOf(content);
        return { spec, inspection: inspect(spec, cells.map(entryOf)) };
      }),
    [content],
  );
  const { spec, inspection } = judged instanceof Failure ? { spec: null, inspection: null } : judged;

  const setCells = (next: string[], group?: object): void => {
    edit((check) => ({ entries: { ...check.entries, [order]: next } }), group);
  };
  const load = (read: () => ReadSquare | undefined, source: string): void => {
    const square = attempt(read);
    setRefusal(square instanceof Failure ? { content, remark: explained(square, source) } : null);
    if (square && !(square instanceof Failure)) {
      open(checkOf(square.cells, content));
      const notes = [
        square.assumption && `this rests on a doubtful reading: ${square.assumption}`,
        square.has_more && "this is only the first of several squares",
      ];
      announce(notes.flatMap((note) => (note ? [sentence(note)] : [])).join(" ") || null);
    }
  };
  const paste = (clipboard: DataTransfer, corner: number | null): void => {
    const [text, html] = [clipboard.getData("text/plain"), clipboard.getData("text/html")];
    const block = blockOf(text);
    // A square replaces nothing on an empty board, so there it may have any order.
    const isWhole =
      block !== null && isSquare(block) && (block.length >= order || (block.length > 2 && isBlank(cells) && !corner));
    load(() => {
      if (block && !isWhole && (fits(block, corner ?? 0, order) || !Number.isInteger(Math.sqrt(block.flat().length)))) {
        setCells(withBlock(cells, text, corner ?? 0, () => false));
        return undefined;
      }
      return wholeSquare(new TextEncoder().encode(block === null && /<table/i.test(html) ? html : text), () => text);
    }, "what was pasted");
  };
  const openFile = async (file: File): Promise<void> => {
    const input = await contentOf(file, MAX_FILE_MEBIBYTES).catch((failure: unknown) => failure as Failure);
    load(() => {
      if (input instanceof Uint8Array) {
        return wholeSquare(input, () => readText(input));
      }
      throw input;
    }, "the file");
  };
  useEffect(() => {
    const listener = (event: ClipboardEvent): void => {
      if (isShown && event.clipboardData && !(event.target instanceof HTMLInputElement)) {
        paste(event.clipboardData, selected);
      }
    };
    addEventListener("paste", listener);
    return () => removeEventListener("paste", listener);
  });
  const adopt = (rules: Form): void => {
    if (rules.order !== order && !isBlank(cells)) {
      throw new Failure(`the rules from Find are for order ${rules.order}, but this square has order ${order}`);
    }
    edit((check) => ({ ...copyOf(rules), boards: { ...check.boards, ...copyOf(rules).boards } }));
    scrollTo(0, 0);
  };

  const isFull = Boolean(inspection?.faults) && !cells.some(isGarbled);
  const square = cells.map((text, cell) => entryOf(text) ?? inspection?.given[cell] ?? 0);
  const mistakes = inspection ? mistakesIn(cells, inspection) : [];
  const status: Status =
    refusal?.content === content
      ? { verdict: "that could not be read", remark: `${refusal.remark} The board is unchanged`, tone: "bad" }
      : judged instanceof Failure
        ? { verdict: explained(judged, "the problem file"), tone: "bad" }
        : verdictOn(cells, judged.inspection, isFull, mistakes);
  const board = (
    <Board
      label="The square to check"
      cells={cells}
      backdrop={inspection ? { values: inspection.given, isFaint: false } : undefined}
      inspection={inspection}
      blamed={inspection?.faults?.flatMap((fault) => ("row" in fault ? [cellAt(fault.row, fault.column, order)] : []))}
      selected={selected}
      onSelect={select}
      onEdit={setCells}
      onStep={document.step}
      onPaste={(clipboard) => paste(clipboard, selected)}
    />
  );
  return (
    <Layout
      name="Check"
      isShown={isShown}
      goal={inspection ? rulesInWords(inspection) : ["the rules cannot be read yet"]}
      status={status}
      board={board}
    >
      <div class="row actions">
        <FileButton isPrimary onOpen={openFile}>
          Open a file
        </FileButton>
        <Button onPress={() => setCells(blanks(order))}>Clear</Button>
        <SaveMenu
          content={content}
          entries={spec ? [...(isFull ? squareEntries(spec, square) : []), problemEntry(spec)] : []}
        />
        <UndoButtons document={document} />
      </div>
      <OrderAndResiduum
        form={content}
        inForce={inspection?.residuum}
        onOrder={(order) => edit(() => ({ order }))}
        onResiduum={(residuum, group) => edit((check) => withBoard(check, { residuum }), group)}
      />
      {mistakes.length > 1 && (
        <ul class="mistakes">
          {mistakes.slice(0, 20).map((text) => (
            <li key={text}>{sentence(text)}</li>
          ))}
        </ul>
      )}
      <Section title="Examples">
        <Offers
          offers={EXAMPLES.map(([name, about, values]) => ({
            name,
            about,
            take: () => open(checkOf(values.split(" "))),
          }))}
        />
      </Section>
      <Section title="Other rules">
        <Offers
          offers={[
            {
              name: "From Find",
              about: "Check by the problem that is in Find now, with its given cells.",
              take: () => adopt(problem),
            },
            {
              name: "Usual rules",
              about: "Check only the rows, columns and diagonals.",
              take: () => adopt(plainForm(order)),
            },
          ]}
        />
      </Section>
      {spec && isFull && (
        <Section title="Details">
          <Command text={`subsq-sat verify square.csv ${flags(spec)}`} />
        </Section>
      )}
    </Layout>
  );
}

function verdictOn(cells: string[], inspection: Inspection, isFull: boolean, mistakes: string[]): Status {
  const [first] = mistakes;
  if (first !== undefined) {
    const remark = mistakes.length > 1 ? `${first}, and there are ${mistakes.length - 1} more faults` : first;
    return { verdict: isFull ? "not valid" : "not valid so far", remark, tone: "bad" };
  } else if (!isFull) {
    const remark = isBlank(cells)
      ? "type a square, paste one from a spreadsheet or a web page, or open a file"
      : "nothing is wrong so far";
    return { verdict: "not full yet", remark };
  }
  const residuum = inspection.groups.find((group) => group.line)?.total;
  return { verdict: residuum ? `valid, with residuum ${residuum}` : "valid", tone: "good" };
}
