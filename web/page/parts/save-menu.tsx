// The one menu through which anything leaves the page.

import type { VNode } from "preact";
import { useRef } from "preact/hooks";

import { download } from "../files.ts";
import type { ProblemSpec } from "../library/calls.ts";
import { problemFile, squareFile } from "../library/instant.ts";
import { announce } from "../session.ts";
import type { Content } from "../work/content.ts";
import { canLink, linkTo, pageWith } from "../work/sharing.ts";
import { Button } from "./controls.tsx";

export type MenuEntry = [label: string, save: () => unknown];

const SQUARE_FORMATS = [
  ["a picture (SVG)", "svg", "svg"],
  ["PDF", "pdf", "pdf"],
  ["a workbook (xlsx)", "xlsx", "xlsx"],
  ["CSV", "csv", "csv"],
  ["LaTeX", "latex", "tex"],
] as const;

export function squareEntries(problem: ProblemSpec, square: number[]): MenuEntry[] {
  return SQUARE_FORMATS.map(([label, format, ending]) => [
    `The square as ${label}`,
    () => download(`square.${ending}`, squareFile(problem, square, format)),
  ]);
}

export function problemEntry(problem: ProblemSpec): MenuEntry {
  return ["The problem file", () => download("problem.toml", problemFile(problem))];
}

async function copyLink(content: Content): Promise<void> {
  const link = linkTo(content);
  const field = <input readOnly value={link} aria-label="The link" onFocus={(event) => event.currentTarget.select()} />;
  announce(<>Copy this link: {field}</>);
  try {
    await navigator.clipboard.writeText(link);
    announce(<>The link is copied: {field}</>);
  } catch {
    // The notice has it.
  }
}

/** `content` is what a link or a copy of the page opens. */
export function SaveMenu({ content, entries }: { content: Content; entries: MenuEntry[] }): VNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const close = (): void => {
    menu.current?.removeAttribute("open");
    menu.current?.querySelector("summary")?.focus();
  };
  const link: MenuEntry[] = canLink ? [["A link to this", () => copyLink(content)]] : [];
  const copy: MenuEntry = [
    "A copy of the page that opens on this",
    () => download(`subsq-sat-${content.kind}.html`, pageWith(content)),
  ];
  return (
    <details
      ref={menu}
      class="menu"
      onKeyDown={(event) => event.key === "Escape" && close()}
      onToggle={(event) =>
        event.currentTarget.open && event.currentTarget.lastElementChild?.scrollIntoView({ block: "nearest" })
      }
    >
      <summary>Save</summary>
      <div onClick={close}>
        {[...link, copy, ...entries].map(([label, save]) => (
          <Button key={label} onPress={save}>
            {label}
          </Button>
        ))}
      </div>
    </details>
  );
}

addEventListener("pointerdown", ({ target }) => {
  const menu = document.querySelector(".menu[open]");
  if (target instanceof Node && !menu?.contains(target)) {
    menu?.removeAttribute("open");
  }
});
