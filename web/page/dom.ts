// The few ways in which the page is touched. Text only ever goes in as text.

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) {
    throw new Error(`the page has no ${id}`);
  }
  return element;
}

export const part = (id: string): HTMLElement => byId(id, HTMLElement);
export const field = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
export const choice = (id: string): HTMLSelectElement => byId(id, HTMLSelectElement);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

export function button(label: string, action: () => unknown, className = ""): HTMLButtonElement {
  const element = make("button", className, label);
  element.type = "button";
  element.addEventListener("click", () => void action());
  return element;
}

export function onClick(id: string, action: () => unknown): void {
  part(id).addEventListener("click", () => void action());
}

export function offerOrders(select: HTMLSelectElement, least: number, greatest: number): void {
  for (let order = least; order <= greatest; order++) {
    select.add(new Option(String(order)));
  }
}

/** A message of the library's as a sentence. */
export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.:!?…]$/.test(text) ? "" : ".");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : "something went wrong";
}

export function grouped(number: number): string {
  return number.toLocaleString("en");
}

/** A word about the page as a whole, with any buttons that go with it. */
export function announce(text: string, ...extras: Node[]): void {
  const notice = make("p", "", sentence(text), " ", ...extras);
  notice.append(
    button("Close", () => {
      notice.remove();
    }),
  );
  part("notices").append(notice);
}

export function randomSeed(): number {
  return Math.floor(Math.random() * 1e6);
}
