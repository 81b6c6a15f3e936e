// The tabs and the views. A view stays in place while it is hidden, so its search goes on.

import type { VNode } from "preact";

import { download } from "./files.ts";
import { unpack } from "./library/packed.ts";
import { Button } from "./parts/controls.tsx";
import { announce, documentOf, show, shown } from "./session.ts";
import type { View } from "./session.ts";
import { BLANK_CHECK, CheckView } from "./views/check.tsx";
import { CHALLENGE } from "./views/find/examples.ts";
import { FindView } from "./views/find/find.tsx";
import { MyWork } from "./views/my-work.tsx";
import { NO_PUZZLE, PlayView } from "./views/play.tsx";
import { NO_SHEET, PrintView } from "./views/print.tsx";
import { hasUnsaved } from "./work/storage.ts";

const TABS: [View, string][] = [
  ["problem", "Find"],
  ["check", "Check"],
  ["puzzle", "Play"],
  ["sheet", "Print"],
  ["work", "My work"],
];

const UNSAVED =
  "This browser's storage is full or turned off, so your latest changes will be lost when you close this tab. " +
  "Delete something under My work, or save a copy from the Save menu.";

export function App(): VNode {
  const { view, notice, openings } = shown();
  const problem = documentOf("problem", CHALLENGE);
  const saveLicences = async (): Promise<void> => {
    download("licences.txt", await unpack("licences"));
  };
  return (
    <>
      <nav aria-label="Views">
        {TABS.map(([tab, label]) => (
          <button key={tab} type="button" aria-current={tab === view ? "page" : undefined} onClick={() => show(tab)}>
            {label}
          </button>
        ))}
      </nav>
      <main>
        {hasUnsaved() && (
          <p class="warning" role="alert">
            {UNSAVED}
          </p>
        )}
        <FindView document={problem} isShown={view === "problem"} openings={openings} />
        <CheckView document={documentOf("check", BLANK_CHECK)} isShown={view === "check"} problem={problem.content} />
        <PlayView document={documentOf("puzzle", NO_PUZZLE)} isShown={view === "puzzle"} problem={problem.content} />
        <PrintView document={documentOf("sheet", NO_SHEET)} isShown={view === "sheet"} problem={problem.content} />
        {view === "work" && <MyWork />}
      </main>
      <footer>
        <p>subsq-sat {document.body.dataset.version} runs in your browser, and sends nothing anywhere.</p>
        <Button onPress={saveLicences}>Licences</Button>
        {notice !== null && (
          <div class="notice" role="alert">
            <div>{notice}</div>
            <Button onPress={() => announce(null)}>Close</Button>
          </div>
        )}
      </footer>
    </>
  );
}
