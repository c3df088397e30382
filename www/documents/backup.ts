/** One file that holds all that the browser keeps: documents, drafts, progress and homework answers. */

import { homeworkAnswers, merged, progress, readProgress, writeProgress } from "../course/progress.ts";
import { addDocument, type Contents, fromStored, loadDocuments, toStored } from "../state/documents.ts";
import { loadDrafts } from "../state/drafts.ts";
import { type Settings, sameWriting, toRecord } from "../state/settings.ts";
import { parsed } from "../state/storage.ts";
import { counted } from "../ui/words.ts";

const FORMAT = 1;

const STORES = { progress, homework: homeworkAnswers };

/** `shown` is what is being typed, which a full storage may lack. */
export function writeBackup(shown?: Settings): string {
  const [documents, drafts] = [loadDocuments(), loadDrafts()];
  const known = [...documents.map(({ settings }) => settings), ...drafts];
  if (shown && !known.some((settings) => sameWriting(settings, shown))) drafts.unshift(shown);
  const answers = Object.entries(STORES).map(([name, { attempts }]) => [
    name,
    parsed(writeProgress(attempts)),
  ]);
  const whole = {
    documents: documents.map(toStored),
    drafts: drafts.map(toRecord),
    ...Object.fromEntries(answers),
  };
  return `${JSON.stringify({ heapfold: "backup", format: FORMAT, ...whole }, null, 1)}\n`;
}

/** Adds what this browser lacks, and changes nothing that it has. The result says what happened. */
export function restoreBackup(text: string): string {
  const file = (parsed(text) ?? {}) as Record<string, unknown>;
  const { heapfold, format, documents, drafts } = file;
  if (heapfold === "backup" && typeof format === "number" && format > FORMAT) {
    return "That backup comes from a later version of heapfold. Reload the page while online to update it.";
  }
  if (heapfold !== "backup" || !Array.isArray(documents) || !Array.isArray(drafts)) {
    return "That file is not a backup of heapfold, or it is damaged. Nothing was changed.";
  }
  // Drafts come back as documents, since ten of them would push out the ten that are here.
  const found = [...documents, ...drafts.map((record) => ({ record, edited: Date.now() }))].map(fromStored);
  const here: Pick<Contents, "settings" | "deleted">[] = loadDocuments();
  here.push(...loadDrafts().map((settings) => ({ settings, deleted: false })));
  const counts = { added: 0, refused: 0, damaged: 0 };
  for (const contents of found) {
    const isHere = (old: (typeof here)[number]) =>
      contents && sameWriting(old.settings, contents.settings) && (contents.deleted || !old.deleted);
    if (!contents) counts.damaged++;
    else if (!here.some(isHere)) {
      counts[addDocument(contents) ? "added" : "refused"]++;
      here.push(contents);
    }
  }
  for (const [name, store] of Object.entries(STORES)) {
    const attempts = readProgress(JSON.stringify(file[name] ?? null));
    if (typeof attempts === "string") counts.damaged++;
    else store.replace(merged(store.attempts, attempts));
    if (!store.isSaved) counts.refused++;
  }
  return [
    `Restored ${counted(counts.added, "document")}, and your answers.`,
    counts.refused > 0 && `The storage had no room for ${counted(counts.refused, "part")}, so keep the file.`,
    counts.damaged > 0 && `${counted(counts.damaged, "part")} of the file could not be read.`,
  ]
    .filter(Boolean)
    .join(" ");
}
