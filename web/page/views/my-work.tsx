// The view My work: every item, to reopen or delete.

import type { VNode } from "preact";

import { Button } from "../parts/controls.tsx";
import { boardOf, hasFile, PROPERTIES } from "../problem.ts";
import { announce, reopen } from "../session.ts";
import { counted } from "../words.ts";
import { Unreadable } from "../work/content.ts";
import type { Content, Form } from "../work/content.ts";
import * as items from "../work/items.ts";

const KINDS = { problem: "Problem", check: "Checked square", puzzle: "Puzzle", sheet: "Sheet" };

export function MyWork(): VNode {
  const ids = items.ids();
  return (
    <section id="work" aria-label="My work">
      <p class="note">
        {ids.length === 0
          ? "Your problems, squares, puzzles and sheets will be listed here."
          : "This browser keeps your work as you go. To keep an item elsewhere, open it and use its Save menu."}
      </p>
      <ul class="items">
        {ids.map((id) => (
          <Row key={id} id={id} />
        ))}
      </ul>
    </section>
  );
}

function Row({ id }: { id: string }): VNode | null {
  const item = items.get(id);
  const remove = (): void => {
    const restore = items.remove(id);
    const undo = (): void => {
      restore();
      announce(null);
    };
    announce(
      <>
        The item is deleted. <Button onPress={undo}>Put it back</Button>
      </>,
    );
  };
  if (item === null) {
    return null;
  }
  const title =
    item instanceof Unreadable
      ? `An item that ${item.message}`
      : `${KINDS[item.content.kind]}: ${describe(item.content)}`;
  return (
    <li>
      {item instanceof Unreadable ? (
        <span>{title}</span>
      ) : (
        <Button onPress={() => reopen(item.content.kind, id)}>
          {title}
          <small>{new Date(item.updated).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}</small>
        </Button>
      )}
      <Button label={`Delete ${title}`} onPress={remove}>
        Delete
      </Button>
    </li>
  );
}

function describe(content: Content): string {
  const filled = (cells: string[] = []): string =>
    `${counted(cells.filter((text) => text !== "").length, "cell")} filled in`;
  switch (content.kind) {
    case "problem":
      return describeForm(content);
    case "check":
      return `${describeForm(content)}, ${filled(content.entries[content.order])}`;
    case "puzzle":
      return [`order ${Math.sqrt(content.entries.length)}`, content.level, filled(content.entries)]
        .filter(Boolean)
        .join(", ");
    case "sheet":
      return `${counted(content.puzzles.length, `${content.level} puzzle`)}, ${describeForm(content.form)}`;
  }
}

function describeForm(form: Form): string {
  const { residuum, cells } = boardOf(form);
  const given = cells.filter((text) => text !== "").length;
  const comment = /^# *(.{1,80})/.exec(form.file)?.[1];
  const parts = [
    `order ${form.order}`,
    residuum && `residuum ${residuum}`,
    ...PROPERTIES.filter((name) => form[name]),
    form.values.slice(0, 40),
    given > 0 && counted(given, "given cell"),
    hasFile(form) && (comment ? `“${comment}”` : "with a problem file"),
  ];
  return parts.filter(Boolean).join(", ");
}
