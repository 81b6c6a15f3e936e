// Starts the page: loads the library, takes up old work and any link, and draws.

import { render } from "preact";

import { App } from "./app.tsx";
import { load } from "./library/instant.ts";
import { announce, changed, onChange, open } from "./session.ts";
import { Unreadable } from "./work/content.ts";
import { decode, embeddedCode } from "./work/sharing.ts";
import { recall, remember } from "./work/storage.ts";
import { importStored } from "./work/version1.ts";

const OPENED_COPY = "subsq-sat opened copy";

function receive(code: string, source: string): void {
  const content = decode(code);
  if (content instanceof Unreadable) {
    announce(`${source} ${content.message}. Your own work is unchanged.`);
  } else {
    open(content);
  }
}

function followLink(): void {
  const code = location.hash.slice(1);
  if (code !== "") {
    // Otherwise a reload would leave whatever is opened next.
    history.replaceState(null, "", location.href.split("#")[0]);
    receive(code, "This link");
  }
}

async function start(root: HTMLElement): Promise<void> {
  try {
    await load();
  } catch {
    root.replaceChildren(
      "This browser cannot run the page. It needs Chrome 110, Firefox 115 or Safari 16.4, or a later version.",
    );
    return;
  }
  const { shown, isDamaged } = importStored();
  if (shown) {
    open(shown);
  }
  if (isDamaged) {
    announce("Some of the work from an earlier version of this page is damaged, and could not be opened.");
  }
  if (embeddedCode !== "" && recall(OPENED_COPY) !== embeddedCode) {
    remember(OPENED_COPY, embeddedCode);
    receive(embeddedCode, "The work in this copy");
  }
  followLink();
  addEventListener("hashchange", followLink);
  addEventListener("storage", changed);
  root.replaceChildren();
  onChange(() => {
    render(<App />, root);
  });
  changed();
}

void start(document.getElementById("app") ?? document.body);
