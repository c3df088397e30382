/** The lessons of the course, in the order of their files. `03-star.md` is `#lesson=star`, so a name is for ever. */

import { readLesson } from "./lesson";

const files = import.meta.glob<string>("../lessons/*.md", { query: "?raw", import: "default", eager: true });

export const CATALOGUE = Object.entries(files)
  .sort(([one], [other]) => (one < other ? -1 : 1))
  .map(([path, text]) => ({ name: path.replace(/^.*\/\d+-|\.md$/g, ""), text, lesson: readLesson(text) }));
