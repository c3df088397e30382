/** What the editor's menu inserts: each section of `snippets.md` is a label and a block that is right as it stands. */

import source from "./snippets.md?raw";

export const SNIPPETS = source
  .split(/^## /m)
  .slice(1)
  .map((section) => {
    const [label = "", ...lines] = section.split(/\r?\n/);
    return { label, block: lines.join("\n").trim() };
  });
