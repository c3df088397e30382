// What the user has typed, kept in the browser: a list of drafts, newest first.
//
// A draft is only ever replaced by an edit of that same draft. The version of the format is part of
// the key, so that a release never writes over what a later one has stored.

import { checksum } from "./packing.ts";
import { fromRecord, type Settings, sameWriting, toRecord } from "./settings.ts";
import { readStored, writeStored } from "./storage.ts";

const DRAFTS_KEY = "heapfold.drafts.1";
const BUSY_KEY = "heapfold.busy";

const MOST_DRAFTS = 10;

export function loadDrafts(): Settings[] {
  try {
    const records: unknown = JSON.parse(readStored(DRAFTS_KEY) ?? "[]");
    return Array.isArray(records) ? records.flatMap((record) => fromRecord(record)?.settings ?? []) : [];
  } catch {
    return [];
  }
}

/**
 * Puts a draft first, in place of the one that it is an edit of. If another tab has edited that one
 * meanwhile, both edits are kept. The oldest drafts make room; `false` means that nothing was stored.
 */
export function saveDraft(draft: Settings, editOf: Settings | undefined): boolean {
  const replaced = (old: Settings) => sameWriting(old, draft) || (editOf && sameWriting(old, editOf));
  const records = [draft, ...loadDrafts().filter((old) => !replaced(old))].map(toRecord);
  for (let count = Math.min(records.length, MOST_DRAFTS); count > 0; count--) {
    if (writeStored(DRAFTS_KEY, JSON.stringify(records.slice(0, count)))) return true;
  }
  return false;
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
