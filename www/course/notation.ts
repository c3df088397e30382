/** How a lesson writes answers, states and mathematics. Nothing here gives a formula a meaning. */

import type { Draft } from "../../pkg/wasm/heapfold";

/** An answer in parts: a verdict, the entries of a state, the names of clauses, or what fills each hole. */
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
  return [...store.map((pair) => pair.join(" = ")), ...heap.map((pair) => pair.join(" -> "))];
}

export const withoutComments = (text: string) => text.replace(/\/\/.*/g, "").trim();

const SYMBOLS = new Map(
  Object.entries({
    "↦": "|-> ->",
    "⊢": "|- |=",
    "∧": "&& & /\\",
    "∨": "|| | \\/",
    "⇒": "=>",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "¬": "!",
    "∗": "*",
    "−": "-",
  }).flatMap(([symbol, spellings]) => spellings.split(" ").map((spelling) => [spelling, symbol] as const)),
);
const SPELLING = /\|->|->|\|[-=|]|&&|\/\\|\\\/|=>|[<>!]=|[&|!*-]/g;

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
