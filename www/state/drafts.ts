// What the user has typed, kept in the browser: the last entailments as drafts, and all else as documents.
//
// A draft is only ever replaced by an edit of that same draft. The version of the format is part of
// the key, so that a release never writes over what a later one has stored.

import { addDocument, findDocument, isDocument, loadDocuments, saveDocument } from "./documents.ts";
import { checksum } from "./packing.ts";
import { fromRecord, type Settings, sameWriting, toRecord, type View } from "./settings.ts";
import { parsed, readStored, writeStored } from "./storage.ts";

const DRAFTS_KEY = "heapfold.drafts.1";
const LATEST_KEY = "heapfold.latest";
const BUSY_KEY = "heapfold.busy";

const MOST_DRAFTS = 10;

/** Newest first. */
export function loadDrafts(): Settings[] {
  const records = parsed(readStored(DRAFTS_KEY));
  return Array.isArray(records) ? records.flatMap((record) => fromRecord(record)?.settings ?? []) : [];
}

const writeDrafts = (drafts: Settings[]) => writeStored(DRAFTS_KEY, JSON.stringify(drafts.map(toRecord)));

/** Makes documents of the lessons and programs that release 0.1 kept as drafts. One with no room stays a draft. */
export function migrateDrafts(): void {
  const drafts = loadDrafts();
  if (!drafts.some(isDocument)) return;
  writeStored(LATEST_KEY, drafts.find(({ view }) => view !== "course")?.view);
  const isMoved = (settings: Settings, at: number) =>
    isDocument(settings) &&
    (findDocument(settings) ?? addDocument({ settings, name: "", edited: Date.now() - at, deleted: false }));
  writeDrafts(drafts.filter((draft, at) => !isMoved(draft, at)));
}

/**
 * Puts a draft first, in place of the one that it is an edit of. If another tab has edited that one
 * meanwhile, both edits are kept. The oldest entailments make room; `false` means that nothing was stored.
 */
export function saveDraft(draft: Settings, editOf: Settings | undefined): boolean {
  const replaced = (old: Settings) => sameWriting(old, draft) || (editOf && sameWriting(old, editOf));
  const others = loadDrafts().filter((old) => !replaced(old));
  const [entailments, unmoved] = [others.filter((old) => !isDocument(old)), others.filter(isDocument)];
  for (let count = Math.min(entailments.length, MOST_DRAFTS - 1); count >= 0; count--) {
    if (writeDrafts([draft, ...entailments.slice(0, count), ...unmoved])) return true;
  }
  return false;
}

/** Stores what was typed, as a document or as a draft. */
export function saveWriting(settings: Settings, editOf: Settings | undefined): boolean {
  const isKept = isDocument(settings) || (editOf && findDocument(editOf));
  const isSaved = (isKept ? saveDocument : saveDraft)(settings, editOf);
  if (isSaved && settings.view !== "course") writeStored(LATEST_KEY, settings.view);
  return isSaved;
}

/** What was last typed in a view, or in either of those that edit a text. */
export function latestWriting(view?: View): Settings | undefined {
  const documents = loadDocuments().flatMap(({ settings, deleted }) => (deleted ? [] : settings));
  const all = [...loadDrafts(), ...documents].filter((settings) => settings.view !== "course");
  const wanted = view ?? readStored(LATEST_KEY);
  return all.find((settings) => settings.view === wanted) ?? (view ? undefined : all[0]);
}

function mark({ text, lessonText }: Settings): string {
  return String(checksum(new TextEncoder().encode(text + lessonText)));
}

/** Notes which text the page is working on, if any. The note outlives a tab that dies meanwhile. */
export function noteBusy(settings: Settings | undefined): void {
  writeStored(BUSY_KEY, settings && mark(settings));
}

/** Whether a tab began to work on this text, and neither finished nor closed in the ordinary way. */
export function wasLeftBusy(settings: Settings): boolean {
  return readStored(BUSY_KEY) === mark(settings);
}
