// What the build has packed into the file, beside the script.

/** The content of an element that holds it gzipped, in Base64. */
export function unpack(id: string): Promise<ArrayBuffer> {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) {
    bytes[k] = text.charCodeAt(k);
  }
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

declare const PACKED: { worker: string; examples: Record<string, string> };

export const { worker: workerSource, examples } = PACKED;
