// One item as a code, which travels in a link or in a copy of the page.

import * as v from "valibot";

import { copyOf } from "../problem.ts";
import { Content, parse, Unreadable, VERSION } from "./content.ts";
import * as version1 from "./version1.ts";

/** The page before anything is drawn in it. */
const original = document.documentElement.cloneNode(true) as HTMLElement;

const Shared = v.union([v.object({ version: v.literal(VERSION), content: Content }), version1.State]);

/** What is on the screen, but not a pupil's entries, nor any claim that the receiver's checker cannot confirm. */
function shareable(content: Content): Content {
  if (content.kind === "puzzle") {
    return { ...content, entries: content.entries.map(() => "") };
  } else if (content.kind === "problem") {
    const square = content.found[content.order]?.square;
    return { ...content, ...copyOf(content), found: square ? { [content.order]: { square, search: null } } : {} };
  } else if (content.kind === "check") {
    const entries = content.entries[content.order];
    return { ...content, ...copyOf(content), entries: entries ? { [content.order]: entries } : {} };
  }
  return content;
}

/** JSON in URL-safe Base64. */
function encode(content: Content): string {
  const bytes = new TextEncoder().encode(JSON.stringify({ version: VERSION, content: shareable(content) }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function decode(code: string): Content | Unreadable {
  let text: string;
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new Unreadable("is damaged");
  }
  const shared = parse(Shared, text);
  if (shared instanceof Unreadable) {
    return shared;
  }
  const content = shared.version === 1 ? version1.contentOf(shared, shared.view) : shared.content;
  return content ? shareable(content) : new Unreadable("is damaged");
}

/** A link from a file would point at the sender's disk. */
export const canLink = location.protocol.startsWith("http");

export function linkTo(content: Content): string {
  return new URL(`#${encode(content)}`, location.href).href;
}

/** The whole page, which opens on this content. */
export function pageWith(content: Content): string {
  const copy = original.cloneNode(true) as HTMLElement;
  copy.querySelector("#shared")?.replaceChildren(encode(content));
  // eslint-disable-next-line no-restricted-properties -- It is only read.
  return `<!doctype html>\n${copy.outerHTML}`;
}

/** The code in such a copy, or an empty text. */
export const embeddedCode = original.querySelector("#shared")?.textContent ?? "";
