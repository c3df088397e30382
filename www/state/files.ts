// Opening, dropping and saving files. The core decodes their bytes, so the page reads what the command reads.

import type { Engine } from "../engine/engine.ts";
import { describe, failed, type Outcome } from "../engine/outcome.ts";

/** Room for many entailments of the largest size, and little enough for the editor. */
const MOST_FILE_BYTES = 16 << 20;

/** Asks the user for files. `accept` is as for `<input type="file">`. */
export function pickFiles(accept: string, multiple = true): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export const pickFile = async (accept: string): Promise<File | undefined> =>
  (await pickFiles(accept, false))[0];

/** Calls `open` with the first file that is dropped anywhere on the page, and with them all. The result stops that. */
export function onFileDropped(open: (file: File, all: File[]) => void): () => void {
  const take = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const file = event.dataTransfer.files[0];
    if (event.type === "drop" && file) open(file, [...event.dataTransfer.files]);
  };
  const listening = new AbortController();
  // Capturing keeps the file from the editor, which would paste it in as UTF-8.
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, take, { capture: true, signal: listening.signal });
  }
  return () => listening.abort();
}

const refusal = (file: File, why: string) => failed("refused", `“${file.name}” cannot be opened: ${why}`);

/** The text of a file in any encoding that the command reads, with `\n` for each line end. */
export async function readText(engine: Engine, file: File): Promise<Outcome<string>> {
  const refuse = (why: string) => refusal(file, why);
  if (file.size > MOST_FILE_BYTES) return refuse("it is past the page's limit of 16 MiB for a file.");
  try {
    const outcome = await engine.call("decode", [new Uint8Array(await file.arrayBuffer())]);
    if (outcome.kind === "done") return { kind: "done", value: outcome.value.replace(/\r\n?/g, "\n") };
    return outcome.kind === "failed" && outcome.cause === "refused" ? refuse(outcome.message) : outcome;
  } catch (error) {
    return refuse(describe(error));
  }
}

export const isSmtLib = (file: File): boolean => /\.smt2?$/i.test(file.name);

/** As `readText`, but a script of SL-COMP's SMT-LIB is put into our language. */
export async function readDocument(engine: Engine, file: File): Promise<Outcome<string>> {
  const text = await readText(engine, file);
  if (text.kind !== "done" || !isSmtLib(file)) return text;
  const outcome = await engine.call("from_smtlib", [text.value]);
  return outcome.kind === "failed" && outcome.cause === "refused" ? refusal(file, outcome.message) : outcome;
}

/** Hands the browser a file to download. */
export function saveFile(name: string, content: BlobPart, type = "text/plain;charset=utf-8"): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The download may start only when the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
