/** The addresses by which the course leads on. They are real links, so they also open in a new tab. */

import { writeLink } from "../state/link";
import { DEFAULTS, type Settings } from "../state/settings";

/** The fragment for these settings, with the defaults for all others. */
export const fragmentFor = (settings: Partial<Settings>) => writeLink({ ...DEFAULTS, ...settings });

/** A lesson of the course, or its contents. */
export function lessonLink(name: string | undefined, embed: boolean): string {
  return `${name ? `#lesson=${name}` : "#view=course"}${embed ? "&embed=on" : ""}`;
}

/** A name for a file, from words that may be anything. */
export function fileNameOf(words: string, extension: string): string {
  const name =
    words
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join("-") ?? "lesson";
  return `${name.slice(0, 100)}.${extension}`;
}
