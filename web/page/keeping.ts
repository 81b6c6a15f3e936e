// Keeps the state over a reload, and puts a part of it in a link.

import { announce, button, make } from "./dom.ts";
import { pack, state, unpack, VIEWS } from "./state.ts";
import type { Snapshot, View } from "./state.ts";

const KEY = "subsq-sat";

let view: View = "find";
let hasWarned = false;

export function keep(shown: View = view): void {
  view = shown;
  try {
    localStorage.setItem(KEY, pack({ ...state, view }));
  } catch {
    if (!hasWarned) {
      announce("this browser stores nothing for the page, so a reload will lose what you type");
    }
    hasWarned = true;
  }
}

/** Takes up what was stored, and returns the view that was shown. What cannot be read is set aside. */
export function restore(): View {
  let text: string | null = null;
  try {
    text = localStorage.getItem(KEY);
    const { snapshot, isDamaged } = unpack(text ?? pack({}));
    adopt(snapshot);
    if (isDamaged) {
      throw new SyntaxError();
    }
  } catch (error) {
    if (text !== null) {
      announce(`some of your stored work ${fault(error)}, and was set aside`);
      try {
        localStorage.setItem(`${KEY} set aside`, text);
      } catch {
        // The next attempt to keep anything says so.
      }
    }
  }
  return view;
}

/** Takes up a link in the address, and has the page `redraw`. What it replaces can be had back. */
export function follow(redraw: (view: View) => void): void {
  const hash = location.hash.slice(1);
  if (hash === "") {
    return;
  }
  // Otherwise a reload would undo what is typed from now on.
  history.replaceState(null, "", location.href.split("#")[0]);
  try {
    const bytes = Uint8Array.from(atob(hash.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    const { snapshot, isDamaged } = unpack(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
    if (isDamaged || snapshot.view === undefined || !(snapshot.view in snapshot)) {
      throw new SyntaxError();
    }
    const earlier: Snapshot = { ...structuredClone(state), view };
    adopt(snapshot);
    redraw(view);
    const back = button("Back to my own work", () => {
      adopt(earlier);
      redraw(view);
    });
    announce("this came from a link", back);
  } catch (error) {
    announce(`this link ${fault(error)}; nothing was changed`);
  }
}

/** Shows a link to one part of the state, and copies it if the browser allows. */
export async function share(snapshot: Snapshot): Promise<void> {
  const bytes = Array.from(new TextEncoder().encode(pack(snapshot)), (byte) => String.fromCharCode(byte));
  const hash = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const link = make("input", "link");
  Object.assign(link, { value: `${location.href.split("#")[0] ?? ""}#${hash}`, readOnly: true, ariaLabel: "The link" });
  link.addEventListener("focus", () => {
    link.select();
  });
  announce("here is the link", link);
  link.focus();
  try {
    await navigator.clipboard.writeText(link.value);
    link.after(" It is copied. ");
  } catch {
    // It is selected, for the visitor to copy.
  }
}

function adopt(snapshot: Snapshot): void {
  for (const part of VIEWS) {
    Object.assign(state[part], snapshot[part]);
  }
  view = snapshot.view ?? view;
}

function fault(error: unknown): string {
  return error instanceof RangeError ? error.message : "is damaged";
}
