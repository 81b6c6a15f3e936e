// Starts the page, and switches between its views.

import * as census from "./census.ts";
import * as check from "./check.ts";
import { onClick, part } from "./dom.ts";
import * as find from "./find.ts";
import { follow, keep, restore } from "./keeping.ts";
import { unpack } from "./packed.ts";
import * as play from "./play.ts";
import { download } from "./saving.ts";
import { VIEWS } from "./state.ts";
import type { View } from "./state.ts";
import * as stating from "./stating.ts";

/** Check and Play may go by the rules of Find, so they are drawn anew. Its own answer stays. */
function open(view: View): void {
  for (const other of VIEWS) {
    part(other).hidden = other !== view;
    part(`to-${other}`).ariaCurrent = other === view ? "page" : null;
  }
  keep(view);
  if (view !== "find") {
    ({ check, play })[view].refresh();
  }
}

function redraw(view: View): void {
  find.refresh();
  play.forget();
  open(view);
  if (view === "find") {
    void find.solve();
  }
}

for (const module of [find, census, stating, check, play]) {
  module.setUp();
}
for (const view of VIEWS) {
  onClick(`to-${view}`, () => {
    open(view);
  });
}
onClick("licences", async () => {
  download("licences.txt", await unpack("notices-of-licences"));
});
redraw(restore());
follow(redraw);
addEventListener("hashchange", () => {
  follow(redraw);
});
