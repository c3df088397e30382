/** Colours the visible text by the look of its tokens. Whether the text is right is for the parser to say. */

import { Decoration, type EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { LOGICAL, NAME_PART, SPATIAL, STATEMENTS } from "./keywords.ts";

const word = (words: string[]) => `(?<!${NAME_PART})(?:${words.join("|")})(?!${NAME_PART})`;

/** The first kind that matches wins. */
const KINDS = {
  comment: "//.*",
  turnstile: String.raw`-\|\|-|\|-(?!>)|\|=|[⊣⊢⊨]`,
  spatial: String.raw`\|?->|~~>|&\*&|[-−\\]?[∗*]|[↦↪⋆]|${word(SPATIAL)}`,
  keyword: `[∃∀]|${word([...LOGICAL, ...STATEMENTS])}`,
  number: String.raw`(?<!${NAME_PART})(?:0x[\da-f]+|\d+)`,
};

const MARKS = Object.keys(KINDS).map((kind) => Decoration.mark({ class: `token-${kind}` }));

const tokens = new MatchDecorator({
  regexp: new RegExp(`(${Object.values(KINDS).join(")|(")})`, "giu"),
  decoration: (match) => MARKS.find((_, kind) => match[kind + 1] !== undefined) ?? null,
});

export const highlighting = ViewPlugin.define(
  (view: EditorView) => ({
    decorations: tokens.createDeco(view),
    update(update: ViewUpdate) {
      this.decorations = tokens.updateDeco(update, this.decorations);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
