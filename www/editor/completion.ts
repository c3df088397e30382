/**
 * Completion of keywords, and of the names in the text.
 *
 * Invariant: it changes no text until an option is chosen. None is selected at first, so Enter still makes a line.
 */

import { autocompletion, type Completion, type CompletionContext } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { LOGICAL, NAME_PART, SPATIAL, STATEMENTS } from "./keywords.ts";

const NAME = new RegExp(String.raw`\p{L}${NAME_PART}*`, "gu");
const NAME_AT_END = new RegExp(`${NAME.source}$`, "u");
const COMMENT_OR_COMMAND = /\/\/.*|(?<!\/)\\[A-Za-z]+/g;

/** Most variables have one letter, so the list opens by itself only at the second. Ctrl+Space opens it at any time. */
const LEAST_TYPED = 2;
/** Names are looked for this far on each side of the cursor. */
const REACH = 20_000;
const LONGEST_NAME = 100;
const MOST_OPTIONS = 8;

/** The options for the word that ends at the cursor, and where it starts. */
function complete({ state, pos, explicit }: CompletionContext, keywords: readonly string[]) {
  const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - REACH), pos);
  const typed = before.slice(-LONGEST_NAME).match(NAME_AT_END)?.[0] ?? "";
  const isCommand = /(?<!\/)\\$/.test(before.slice(0, before.length - typed.length).slice(-2));
  const isInsideWord = new RegExp(NAME_PART, "u").test(state.sliceDoc(pos, pos + 1));
  if (before.includes("//") || isCommand) return null;
  if (!explicit && (typed.length < LEAST_TYPED || isInsideWord)) return null;

  const from = pos - typed.length;
  const around = `${state.sliceDoc(Math.max(0, from - REACH), from)} ${state.sliceDoc(pos, pos + REACH)}`;
  const isKeyword = new Set(keywords.map((keyword) => keyword.toLowerCase()));
  const words = new Set(around.replace(COMMENT_OR_COMMAND, " ").match(NAME));
  const names = [...words].filter((word) => !isKeyword.has(word.toLowerCase()));
  const extendsTyped = ({ label }: Completion) =>
    label.length > typed.length && label.toLowerCase().startsWith(typed.toLowerCase());
  const options = [
    ...names.map((label) => ({ label, detail: "name" })),
    ...keywords.map((label) => ({ label, detail: "keyword" })),
  ].filter(extendsTyped);
  // A name that is whole needs no list, though a longer one starts with it.
  if (options.length === 0 || (names.includes(typed) && !explicit)) return null;
  return { from, options: options.slice(0, MOST_OPTIONS), filter: false };
}

export function completion(isProgram: boolean): Extension {
  const keywords = [...SPATIAL, ...(isProgram ? STATEMENTS : []), ...LOGICAL];
  const override = [(context: CompletionContext) => complete(context, keywords)];
  return autocompletion({ override, selectOnOpen: false, icons: false });
}
