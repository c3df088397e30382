/** The part of P's tree that has been fetched, and the rows that it makes. */

import type { TreeRow } from "../../ui/VirtualTree";
import { grouped } from "../../ui/words";
import type { Branch, Node, Path } from "../views";

const below = (path: Path, number: string): Path => (path ? `${path}.${number}` : number);

/** The paths from the empty one down to `path` itself. */
export function prefixes(path: Path): Path[] {
  const found = [""];
  for (const number of path ? path.split(".") : []) found.push(below(found.at(-1) ?? "", number));
  return found;
}

/** The number by which a reader knows the sorted entailment that `path` lies in. */
export const ordinal = (path: Path) => grouped(BigInt(path.split(".", 1)[0] ?? 0) + 1n);

/** The path of the child at `place`, if it is on this page. */
export function childAt({ path, children }: Branch, place: number): Path | undefined {
  const node = children.items[place - children.from];
  return node && below(path, node.number);
}

/** Under the path of each call, an unbroken range of its children. */
export type Branches = ReadonlyMap<string, Branch>;

/** A call, or the place where more of a call's children can be fetched. */
export type Row = TreeRow & { path: Path } & (
    | { node: Node }
    | { fetch: number; shown: Branch; earlier: boolean }
  );

const endOf = ({ children }: Branch) => children.from + children.items.length;

/** Adds a page of children: it joins the range already there if the two touch, and replaces it if not. */
export function merged(branches: Branches, pages: Branch[]): Branches {
  const all = new Map(branches);
  for (const page of pages) {
    const known = all.get(page.path) ?? page;
    const [low, high] = known.children.from <= page.children.from ? [known, page] : [page, known];
    if (endOf(low) < high.children.from) all.set(page.path, page);
    else if (endOf(low) >= endOf(high)) all.set(page.path, low);
    else {
      const items = [...low.children.items, ...high.children.items.slice(endOf(low) - high.children.from)];
      all.set(page.path, { ...high, children: { ...high.children, from: low.children.from, items } });
    }
  }
  return all;
}

/** How many of the calls along `path` have been fetched, counted from the top. */
export function knownDepth(branches: Branches, path: Path): number {
  const above = prefixes(path);
  const numbers = path.split(".");
  const missing = numbers.findIndex(
    (number, depth) =>
      !branches.get(above[depth] ?? "")?.children.items.some((node) => node.number === number),
  );
  return missing < 0 ? numbers.length : missing;
}

/** A case stands further in. A call that merely follows its parent does not, so a long chain stays in view. */
const CASE_INDENT = 16;
/** The line of a call's cases runs down from its arrow. */
const GUIDE = 12;

export function rowsOf(branches: Branches, open: ReadonlySet<string>): Row[] {
  const rows: Row[] = [];
  function list(path: Path, level: number, indent: number, lines: number[]) {
    const shown = branches.get(path);
    if (!shown) return;
    const { items, from, more, total } = shown.children;
    const siblings = more ? Number(total ?? -1) : endOf(shown);
    const isCase = path !== "" && siblings !== 1;
    const guides = isCase ? [...lines, indent + GUIDE] : lines;
    const common = {
      guides,
      level,
      indent: isCase ? indent + CASE_INDENT : indent,
      siblings: siblings < 2 ** 31 ? siblings : -1,
    };
    const edge = (earlier: boolean, fetch: number, position: number) =>
      rows.push({ ...common, key: `${path}${earlier ? "<" : ">"}`, path, position, fetch, shown, earlier });

    if (from > 0) edge(true, from - 1, from);
    items.forEach((node, offset) => {
      const key = below(path, node.number);
      const expanded = node.leaf ? undefined : open.has(key);
      rows.push({ ...common, key, path: key, position: from + offset + 1, expanded, node });
      if (expanded) list(key, level + 1, common.indent, guides);
    });
    if (more) edge(false, endOf(shown), endOf(shown) + 1);
  }
  list("", 1, 0, []);
  return rows;
}
