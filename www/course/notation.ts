/** How a lesson writes answers, states and mathematics. Nothing here gives a formula a meaning. */

import type { Draft } from "../../pkg/wasm/heapfold";

/** An answer in parts: a verdict, the entries of a state, the names of clauses, instances, or what fills each hole. */
export type Answer = readonly string[];

export function toAnswer(text: string): Answer {
  return text.split(/[;\n]/).flatMap((part) => part.trim() || []);
}

/** Entries such as `x = 1` and `2..4 -> 0`, as the fields of the heap editor. */
export function toDraft(answer: Answer): Draft {
  const draft: Draft = { store: [], heap: [] };
  for (const entry of answer.filter((part) => part !== "emp")) {
    const [left = "", sign, ...right] = entry.split(/(\|?->|↦|=)/);
    (sign === "=" ? draft.store : draft.heap).push([left.trim(), right.join("").trim()]);
  }
  return draft;
}

export function fromDraft({ store, heap }: Draft): Answer {
  const entries = [...store.map((pair) => pair.join(" = ")), ...heap.map((pair) => pair.join(" -> "))];
  // An empty answer would be none.
  return entries.length > 0 ? entries : ["emp"];
}

export const withoutComments = (text: string) => text.replace(/\/\/.*/g, "").trim();

/** `?v` names a value, and is no hole. */
export const HOLE = /\?(?!\p{L})/u;

/** Up to its `;`, or else to the end of its line and of the indented lines after it. */
const DEFINITION = /^[ \t]*pred\s+\p{L}[^;\n]*(?:\n[ \t|][^;\n]*)*;?/gmu;

/** The definitions of predicates in a text without comments, and what else it has. */
export function splitDefinitions(text: string): [definitions: string, rest: string] {
  return [(text.match(DEFINITION) ?? []).join("\n"), text.replace(DEFINITION, "").trim()];
}

/** The head of the definition that has a hole, such as `even(x)`. */
export function headOf(text: string): string {
  const open = withoutComments(text)
    .match(DEFINITION)
    ?.find((definition) => HOLE.test(definition));
  return /pred\s+(.*?)\s*:?=/s.exec(open ?? "")?.[1] ?? "";
}

/** Parts such as `P := emp`. The spaces in a formula stay as they were typed. */
export function toInstances(answer: Answer): Map<string, string> {
  const pairs = answer.map((part) => /^\s*(\S+?)\s*:?= ?(.*)$/s.exec(part) ?? []);
  return new Map(pairs.map(([, name = "", formula = ""]) => [name, formula]));
}

const SYMBOLS = new Map(
  Object.entries({
    "↦": "|-> ->",
    "⊢": "|- |=",
    "∧": "&& & /\\",
    "∨": "|| | \\/",
    "⊣⊢": "-||-",
    "⇒": "=>",
    "⇔": "<=>",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "¬": "!",
    "∗": "*",
    "−": "-",
  }).flatMap(([symbol, spellings]) => spellings.split(" ").map((spelling) => [spelling, symbol] as const)),
);
const SPELLING = /-\|\|-|<=>|\|->|->|\|[-=|]|&&|\/\\|\\\/|=>|[<>!]=|[&|!*-]/g;

/** Typed mathematics as it is printed. A line may break at a connective, and not inside an atom. */
export function pretty(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/(?<=\d)\*(?=\w)|(?<=\w)\*(?=\d)/g, "·")
    .replace(SPELLING, (spelling) => SYMBOLS.get(spelling) ?? spelling)
    .replace(/\b(?:Ex|exists) /g, "∃")
    .replace(/\b(?:All|forall) /g, "∀")
    .replace(/(?<=[\p{L}\d_')?]) ?([+−↦=≠<>≤≥%]) ?(?=[\p{L}\d_(?])/gu, "\u00a0$1\u00a0")
    .replace(/, (?=[^()]*\))/g, ",\u00a0");
}
