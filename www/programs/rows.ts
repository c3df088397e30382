/** Lays a proof's states and obligations between the lines of its triple. */

import type { Item } from "../explorer/views";

export interface CodeRow {
  kind: "code";
  text: string;
  /** Absent where a state has cut a line in two, and this is not its first part. */
  line?: number;
}

/** `indent` counts spaces. A state's `place` is its number among the states, and a call's is that of the state after it. */
export type Row = { indent: number } & (
  | CodeRow
  | (Extract<Item, { kind: "state" }> & { place: number })
  | (Extract<Item, { kind: "call" }> & { place: number })
  | Extract<Item, { kind: "obligation" }>
);

export type RowOf<Kind> = Extract<Row, { kind: Kind }>;

/** After the last item, only this many lines are shown. */
const MOST_TRAILING = 60;

const indentOf = (line: string) => line.replaceAll("\t", "  ").search(/\S|$/);

/** Where the text is cut for an item: at the end of its line, unless a later state or more code comes first. */
function cutFor(text: string, items: readonly Item[], index: number): number {
  const { at, kind } = items[index] as Item;
  const found = text.indexOf("\n", at);
  const lineEnd = found < 0 ? text.length : found;
  if (kind === "state") return /^\s*;?\s*(\/\/|$)/.test(text.slice(at, lineEnd)) ? lineEnd : at;
  return Math.min(lineEnd, items.slice(index).find((item) => item.kind === "state")?.at ?? lineEnd);
}

export function rowsOf(text: string, firstLine: number, items: readonly Item[]): Row[] {
  const rows: Row[] = [];
  let [done, line, numbered, indent, place] = [0, firstLine, 0, 0, 0];
  function addCode(end: number, most = Infinity) {
    for (const [index, part] of text.slice(done, end).split("\n").slice(0, most).entries()) {
      if (index > 0) line++;
      if (part.trim() === "") continue;
      const isFirst = line > numbered;
      if (isFirst) indent = indentOf(part);
      rows.push({ kind: "code", text: part.trim(), indent, ...(isFirst && { line }) });
      numbered = line;
    }
    done = Math.max(done, end);
  }
  for (const [index, item] of items.entries()) {
    addCode(cutFor(text, items, index));
    if (
      item.kind === "state" &&
      /(\{|\b(do|then|else))$/i.test(text.slice(Math.max(0, item.at - 5), item.at))
    )
      indent += 2;
    rows.push(item.kind === "obligation" ? { ...item, indent } : { ...item, indent, place });
    if (item.kind === "state") place++;
    // On one line, nothing but the braces says where a block ends.
    if (/^[ \t]*\}/.test(text.slice(done, done + 80)) && items[index + 1]?.at !== item.at)
      indent = Math.max(0, indent - 2);
  }
  addCode(text.length, MOST_TRAILING);
  return rows;
}

/** The number of the last state at or before `offset`, or of the first if there is none. */
export function placeAt(items: readonly Item[], offset: number): number {
  return Math.max(0, items.filter((item) => item.kind === "state" && item.at <= offset).length - 1);
}
