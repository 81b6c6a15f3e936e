// What the build has packed into the file, beside the script.

declare const PACKED: { worker: string; examples: Record<string, string> };

export const { worker: workerSource, examples: exampleFiles } = PACKED;

let module: Promise<ArrayBuffer> | undefined;

/** The library as WebAssembly. */
export function moduleBytes(): Promise<ArrayBuffer> {
  return (module ??= unpack("module"));
}

/** The content of an element that holds it gzipped, in Base64. */
export async function unpack(id: string): Promise<ArrayBuffer> {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) {
    bytes[k] = text.charCodeAt(k);
  }
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(stream).arrayBuffer();
}
