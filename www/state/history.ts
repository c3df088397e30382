// The tab's history. Each entry holds a place twice: as a link in its address, and whole in its state.
//
// Browsers drop an entry's state when a reload isolates the page, and ignore one that is written as a
// reload begins. So the place that is left is noted in the tab's own storage too, for a reload to find.

import { writeLink } from "./link.ts";
import { fromRecord, type Settings, toRecord } from "./settings.ts";
import { readStored, writeStored } from "./storage.ts";

/** Where the text came from. A file, like a gallery entry, is an example. */
export type Source = "example" | "link" | "draft";

export interface Place {
  readonly settings: Settings;
  readonly source: Source;
}

interface Entry {
  readonly record?: unknown;
  readonly source?: Source;
}

const LEFT_KEY = "heapfold.left.1";

/** A longer text is not packed into the address as it is typed. The entry's state still holds it. */
const MOST_ADDRESS_CHARACTERS = 50_000;

const toEntry = ({ settings, source }: Place): Entry => ({ record: toRecord(settings), source });

function fromEntry(entry: Entry | null): Place | undefined {
  const reading = fromRecord(entry?.record);
  return reading && { settings: reading.settings, source: entry?.source ?? "link" };
}

export function siteAddress(): string {
  return location.href.replace(/#.*/s, "");
}

export function placeInEntry(): Place | undefined {
  return fromEntry(history.state);
}

export function writeEntry(how: "pushState" | "replaceState", place: Place): void {
  const { text, lessonText } = place.settings;
  const isShort = text.length + lessonText.length <= MOST_ADDRESS_CHARACTERS;
  try {
    history[how](toEntry(place), "", siteAddress() + ((isShort && writeLink(place.settings)) || ""));
  } catch {
    // The browser limits the rate and the size of entries. The draft is saved all the same.
  }
}

/** Notes the place that is being left, or that there is none worth coming back to. */
export function noteLeaving(place: Place | undefined): void {
  writeStored(LEFT_KEY, place && JSON.stringify(toEntry(place)), "sessionStorage");
}

/** The place that was left, if this page is a reload of it. It is given once. */
export function placeBeforeReload(): Place | undefined {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (navigation?.type !== "reload") return undefined;
  const left = readStored(LEFT_KEY, "sessionStorage");
  noteLeaving(undefined);
  try {
    return fromEntry(JSON.parse(left ?? "null"));
  } catch {
    return undefined;
  }
}
