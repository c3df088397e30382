/**
 * The lessons of the course, in the order of their files. `03-star.md` is `#lesson=star`, so a name is for ever.
 * The numbers below 50 are the first track, and the others the second.
 */

import { readLesson } from "./lesson";

const files = import.meta.glob<string>("../lessons/*.md", { query: "?raw", import: "default", eager: true });

export const CATALOGUE = Object.entries(files)
  .sort(([one], [other]) => (one < other ? -1 : 1))
  .map(([path, text]) => {
    const [, number, name = ""] = /(\d+)-([^/]*)\.md$/.exec(path) ?? [];
    return { name, text, track: Number(number) < 50 ? 0 : 1, lesson: readLesson(text) };
  });

export const TRACKS = [
  {
    title: "Separation logic",
    summary:
      "From one memory cell to proofs of programs with lists, trees and arrays. You need some C, and to have met “and”, “or” and “there is” in logic.",
  },
  {
    title: "The decision procedure",
    summary:
      "How a checker decides entailments with arrays. It needs only the first five lessons above, up to [Existentials and alternatives](#lesson=existentials), and [Arrays](#lesson=arrays).",
  },
].map((track, at) => ({ ...track, entries: CATALOGUE.filter((entry) => entry.track === at) }));
