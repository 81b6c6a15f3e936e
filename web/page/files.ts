// Files that a visitor opens or saves.

import { Failure } from "./library/calls.ts";

export function download(name: string, content: BlobPart): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([content])),
    download: name,
  });
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

export async function contentOf(file: Blob, maxMebibytes: number): Promise<Uint8Array> {
  if (file.size > maxMebibytes << 20) {
    throw new Failure(`a file of over ${maxMebibytes} MiB is too large for a browser`, "too_large");
  }
  return new Uint8Array(await file.arrayBuffer());
}
