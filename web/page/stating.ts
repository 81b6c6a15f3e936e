// A problem of the visitor's own: the examples, the file, and groups that are painted into it.

import { blanks } from "./cells.ts";
import { button, choice, field, messageOf, onClick, part, sentence } from "./dom.ts";
import { board, changed, editor, refresh, solve } from "./find.ts";
import { examples } from "./packed.ts";
import { initial, state } from "./state.ts";

const MAX_FILE = 1 << 20;

const own = state.find;
const painted = new Set<number>();

/** Starts afresh from a file, and offers to undo that. */
function open(file: string): void {
  const earlier = structuredClone(own);
  const order = Math.min(Number(/^order\s*=\s*(\d+)/m.exec(file)?.[1] ?? 6), 32) || 6;
  Object.assign(own, initial().find, file === "" ? {} : { order, residuum: "", file, cells: blanks(order) });
  refresh();
  const undo = button("Back to the last problem", () => {
    Object.assign(own, earlier);
    refresh();
    undo.remove();
  });
  part("reopen").replaceChildren(undo);
}

function paint(isOn: boolean): void {
  painted.clear();
  field("paint").checked = isOn;
  board.pickInto(isOn ? painted : null);
}

/** Writes the painted cells into the file, as a rule with a map. */
function addGroup(): void {
  const total = field("total").value.trim();
  const fault = painted.size === 0 ? "paint some cells first" : total === "" ? "give a number or a name" : "";
  part("paint-fault").replaceChildren(fault === "" ? "" : sentence(fault));
  if (fault !== "") {
    return;
  }
  const words = own.cells.map((_, cell) => (painted.has(cell) ? "a" : "."));
  const rows = Array.from({ length: own.order }, (_, i) => words.slice(i * own.order, (i + 1) * own.order).join(" "));
  const head = own.file.trim() === "" ? `order = ${String(own.order)}` : own.file.trimEnd();
  const written = /^\d+$/.test(total) ? total : JSON.stringify(total);
  own.file = `${head}\n\n[[rule]]\nmap = """\n${rows.join("\n")}\n"""\n${choice("measure").value} = ${written}\n`;
  paint(false);
  refresh();
}

async function upload(file: File | undefined): Promise<void> {
  try {
    if (file && file.size > MAX_FILE) {
      throw new Error("a problem file of over 1 MiB is too large for a browser; give it to subsq-sat --problem");
    } else if (file) {
      open(new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer()));
    }
  } catch (error) {
    const message = error instanceof TypeError ? "this is no text in UTF-8" : messageOf(error);
    part("file-fault").replaceChildren(sentence(message));
  }
}

export function setUp(): void {
  for (const [name, file] of Object.entries({ challenge: "", ...examples })) {
    part("examples").append(
      button(name, () => {
        open(file);
        return solve();
      }),
    );
  }
  editor.addEventListener("input", () => {
    own.file = editor.value;
    changed();
  });
  field("paint").addEventListener("change", () => {
    paint(field("paint").checked);
  });
  onClick("add-group", addGroup);
  field("open-problem").addEventListener("change", () => {
    void upload(field("open-problem").files?.[0]).then(() => (field("open-problem").value = ""));
  });
}
