// Lessons and programs, kept in the browser until they are deleted for good.
//
// Invariant: nothing is removed to make room, and no two tabs write to one key. An edit is stored under a new key
// before the old one goes, so two edits of one text leave two documents, in whatever order the browser sees them.

import { fromRecord, type Settings, sameWriting, toRecord } from "./settings.ts";
import { askToPersist, parsed, readStored, storedKeys, writeStored } from "./storage.ts";

const PREFIX = "heapfold.document.1.";

/** An edit that replaces most of a text of this length leaves the old one among the deleted. */
const WORTH_KEEPING = 120;

export interface Contents {
  readonly settings: Settings;
  /** Empty until it is renamed. */
  readonly name: string;
  /** In milliseconds since 1970. */
  readonly edited: number;
  readonly deleted: boolean;
}

export interface Document extends Contents {
  readonly key: string;
}

const writingOf = ({ text, lessonText }: Settings) => lessonText || text;

export const isDocument = ({ view }: Settings) => view !== "explorer";

export const toStored = ({ settings, name, edited, deleted }: Contents) => ({
  record: toRecord(settings),
  name,
  edited,
  deleted,
});

export function fromStored(value: unknown): Contents | undefined {
  const { record, name, edited, deleted } = (value ?? {}) as Record<string, unknown>;
  const settings = fromRecord(record)?.settings;
  return (
    settings && {
      settings,
      name: typeof name === "string" ? name : "",
      edited: typeof edited === "number" ? edited : 0,
      deleted: deleted === true,
    }
  );
}

/** Its own name, or else its title, its first comment or its first line. */
export function nameOf({ name, settings }: Contents): string {
  const first = /\S.*/.exec(writingOf(settings))?.[0] ?? "";
  return name || first.replace(/^(?:#+|\/\/)\s*/, "").slice(0, 80) || "Untitled";
}

/** The deleted ones too, newest first. */
export function loadDocuments(): Document[] {
  const documents = storedKeys(PREFIX).flatMap((key) => {
    const contents = fromStored(parsed(readStored(key)));
    return contents ? [{ ...contents, key }] : [];
  });
  return documents.sort((one, other) => other.edited - one.edited);
}

export const findDocument = (settings: Settings, among = loadDocuments()): Document | undefined =>
  among.find((document) => !document.deleted && sameWriting(document.settings, settings));

const write = (key: string, contents: Contents) => writeStored(key, JSON.stringify(toStored(contents)));

export const eraseDocument = ({ key }: Document) => writeStored(key, undefined);

/** `false` means that nothing was stored. */
export function addDocument(contents: Contents): boolean {
  void askToPersist();
  return write(PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-"), contents);
}

export function changeDocument(old: Document, change: Partial<Contents>): boolean {
  // Another tab has replaced it since it was listed.
  if (readStored(old.key) === undefined) return false;
  const contents = { ...old, ...change };
  // A storage that has no room for both may have room for one.
  return addDocument(contents) ? eraseDocument(old) : write(old.key, contents);
}

function replacesMost(before: string, after: string): boolean {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return before.length >= WORTH_KEEPING && 2 * (head + tail) < before.length;
}

/** The names of what this tab has edited, for when another tab has taken the document on meanwhile. */
let lastSaved: Pick<Contents, "settings" | "name"> | undefined;

/** Stores a text in place of the one that it is an edit of. If another tab has edited that one, both are kept. */
export function saveDocument(settings: Settings, editOf: Settings | undefined): boolean {
  const all = loadDocuments();
  const old = (editOf && findDocument(editOf, all)) ?? findDocument(settings, all);
  const edited = Math.max(Date.now(), (all[0]?.edited ?? 0) + 1);
  const wasOurs = editOf && lastSaved && sameWriting(lastSaved.settings, editOf);
  lastSaved = { settings, name: old?.name ?? (wasOurs ? (lastSaved?.name ?? "") : "") };
  const contents = { ...lastSaved, edited, deleted: false };
  if (!old) return writingOf(settings).trim() === "" || addDocument(contents);
  if (!replacesMost(writingOf(old.settings), writingOf(settings))) return changeDocument(old, contents);
  const isSaved = addDocument(contents);
  if (isSaved) changeDocument(old, { deleted: true });
  return isSaved;
}
