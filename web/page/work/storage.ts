// Texts under keys, in the browser's storage. What that has no room for is kept for this tab alone.

const UNSAVED = "subsq-sat unsaved";

/** What this tab holds in place of the shared storage. Its session storage keeps that over a reload. */
const unsaved = new Map(JSON.parse(recall(UNSAVED) ?? "[]") as [string, string][]);

/** The result of some use of a storage, or null if that is full or forbidden. */
function tried<Result>(use: () => Result): Result | null {
  try {
    return use();
  } catch {
    return null;
  }
}

/** A text that belongs to this tab, and outlasts a reload. */
export function recall(key: string): string | null {
  return tried(() => sessionStorage.getItem(key));
}

export function remember(key: string, text: string): void {
  tried(() => {
    sessionStorage.setItem(key, text);
  });
}

export function keys(): string[] {
  return [...new Set([...(tried(() => Object.keys(localStorage)) ?? []), ...unsaved.keys()])];
}

export function read(key: string): string | null {
  return unsaved.get(key) ?? tried(() => localStorage.getItem(key));
}

export function write(key: string, text: string): void {
  unsaved.set(key, text);
  saveAll();
}

export function remove(key: string): void {
  unsaved.delete(key);
  tried(() => {
    localStorage.removeItem(key);
  });
  saveAll();
}

export function hasUnsaved(): boolean {
  return unsaved.size > 0;
}

function saveAll(): void {
  for (const [key, text] of unsaved) {
    tried(() => {
      localStorage.setItem(key, text);
      unsaved.delete(key);
    });
  }
  remember(UNSAVED, JSON.stringify([...unsaved]));
}
