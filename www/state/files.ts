// Opening, dropping and saving files. The core decodes their bytes, so the page reads what the command reads.

import type { Engine } from "../engine/engine.ts";
import { describe, failed, type Outcome } from "../engine/outcome.ts";

/** Room for many entailments of the largest size, and little enough for the editor. */
const MOST_FILE_BYTES = 16 << 20;

/** Asks the user for a file. `accept` is as for `<input type="file">`. */
export function pickFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

/** Calls `open` with a file dropped anywhere on the page. The result stops that. */
export function onFileDropped(open: (file: File) => void): () => void {
  const take = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const file = event.dataTransfer.files[0];
    if (event.type === "drop" && file) open(file);
  };
  const listening = new AbortController();
  // Capturing keeps the file from the editor, which would paste it in as UTF-8.
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, take, { capture: true, signal: listening.signal });
  }
  return () => listening.abort();
}

/** The text of a file in any encoding that the command reads, with `\n` for each line end. */
export async function readText(engine: Engine, file: File): Promise<Outcome<string>> {
  const refuse = (why: string) => failed("refused", `“${file.name}” cannot be opened: ${why}`);
  if (file.size > MOST_FILE_BYTES) return refuse("it is past the page's limit of 16 MiB for a file.");
  try {
    const outcome = await engine.call("decode", [new Uint8Array(await file.arrayBuffer())]);
    if (outcome.kind === "done") return { kind: "done", value: outcome.value.replace(/\r\n?/g, "\n") };
    return outcome.kind === "failed" && outcome.cause === "refused" ? refuse(outcome.message) : outcome;
  } catch (error) {
    return refuse(describe(error));
  }
}

/** Hands the browser a file to download. */
export function saveFile(name: string, content: BlobPart, type = "text/plain;charset=utf-8"): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The download may start only when the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
