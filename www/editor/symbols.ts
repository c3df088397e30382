/** Typing symbols: `\mapsto` becomes `↦`, and a row of buttons does the same for a thumb. */

import { EditorView } from "@codemirror/view";

export interface SymbolKey {
  /** What the button shows and, unless `insert` is given, what it types. */
  face: string;
  name: string;
  /** The text before and after the cursor. */
  insert?: readonly [before: string, after: string];
}

const spaced = (face: string, name: string): SymbolKey => ({ face, name, insert: [` ${face} `, ""] });

export const SYMBOL_KEYS: readonly SymbolKey[] = [
  spaced("⊢", "entails"),
  spaced("↦", "points to"),
  spaced("∗", "separating star"),
  spaced("−∗", "magic wand"),
  { face: "Array", name: "Array of cells", insert: ["Array(", ")"] },
  { face: "emp", name: "emp, the empty heap" },
  { face: "∃", name: "exists", insert: ["∃", ". "] },
  { face: "∀", name: "for all", insert: ["∀", ". "] },
  spaced("∧", "and"),
  spaced("∨", "or"),
  { face: "¬", name: "not" },
  spaced("≤", "at most"),
  spaced("≠", "differs from"),
  spaced("⊣⊢", "is equivalent to"),
];

const COMMANDS = new Map(
  Object.entries({
    "↦": "mapsto",
    "⊢": "vdash",
    "⊨": "models vDash",
    "∗": "ast star",
    "−∗": "wand magicwand",
    "↪": "hookrightarrow",
    "⊣": "dashv",
    "⇔": "Leftrightarrow iff",
    "⌜": "ulcorner",
    "⌝": "urcorner",
    "∧": "land wedge and",
    "∨": "lor vee or",
    "¬": "lnot neg not",
    "⇒": "Rightarrow implies",
    "∃": "exists",
    "∀": "forall",
    "≤": "le leq",
    "≥": "ge geq",
    "≠": "ne neq",
  }).flatMap(([symbol, names]) => names.split(" ").map((name) => [name, symbol] as const)),
);

/** The command that types `symbol`, if there is one. */
export function commandOf(symbol: string): string | undefined {
  if (symbol === "⊣⊢") return "\\dashv\\vdash";
  const found = [...COMMANDS].find(([, typed]) => typed === symbol);
  return found && `\\${found[0]}`;
}

/**
 * What typing `typed` after `before` turns into: how many characters of `before` go, and what comes instead.
 * A command is replaced as soon as no longer one starts with it, and otherwise by the first non-letter.
 */
export function expansion(before: string, typed: string): { remove: number; insert: string } | undefined {
  // The backslash of `/\` is a conjunction's, and starts no command.
  const started = /(?<!\/)\\([A-Za-z]*)$/.exec(before)?.[1];
  if (started === undefined) return undefined;
  const letters = /^[A-Za-z]+$/.test(typed);
  const name = letters ? started + typed : started;
  const symbol = COMMANDS.get(name);
  const unfinished =
    letters && [...COMMANDS.keys()].some((other) => other !== name && other.startsWith(name));
  if (symbol === undefined || unfinished) return undefined;
  return { remove: started.length + 1, insert: letters ? symbol : symbol + typed };
}

export const latexInput = EditorView.inputHandler.of((view, from, to, typed) => {
  const found = view.composing
    ? undefined
    : expansion(view.state.sliceDoc(Math.max(0, from - 16), from), typed);
  if (!found) return false;
  const start = from - found.remove;
  view.dispatch({
    changes: { from: start, to, insert: found.insert },
    selection: { anchor: start + found.insert.length },
    userEvent: "input.type",
  });
  return true;
});

/** Types a button's symbol over the selection, without doubling a space. */
export function pressKey(view: EditorView, { face, insert: [before, after] = [face, ""] }: SymbolKey): void {
  const { from, to } = view.state.selection.main;
  const lead = /\S/.test(view.state.sliceDoc(Math.max(0, from - 1), from)) ? before : before.trimStart();
  view.dispatch({
    changes: { from, to, insert: lead + after },
    selection: { anchor: from + lead.length },
    userEvent: "input.type",
    scrollIntoView: true,
  });
  view.focus();
}
