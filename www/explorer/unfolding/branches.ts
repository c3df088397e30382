/** The part of P's tree that has been fetched, and the rows that it makes. */

import type { TreeRow } from "../../ui/VirtualTree";
import { grouped } from "../../ui/words";
import type { Branch, Gathered, Node, Path } from "../views";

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

/** A call, the calls that cannot happen, or the place where more of a call's children can be fetched. */
export type Row = TreeRow & { path: Path } & (
    | { node: Node }
    | { gathered: Gathered }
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
      all.set(page.path, {
        ...high,
        gathered: low.gathered,
        children: { ...high.children, from: low.children.from, items },
      });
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

/** The calls that cannot happen stand behind one row, which is open while one of them is `selected`. */
export function rowsOf(branches: Branches, open: ReadonlySet<string>, selected: string | undefined): Row[] {
  const rows: Row[] = [];
  function list(path: Path, level: number, indent: number, lines: number[]) {
    const shown = branches.get(path);
    if (!shown) return;
    const { items, from, more, total } = shown.children;
    const gathered = from === 0 && (!more || shown.rest_pruned) ? shown.gathered : undefined;
    const apart = gathered ? items.filter((node) => node.pruned) : [];
    const listed = gathered ? items.filter((node) => !node.pruned) : items;
    const all = more ? Number(total ?? -1) : endOf(shown);
    const isCase = path !== "" && all !== 1;
    const guides = isCase ? [...lines, indent + GUIDE] : lines;
    const among = (siblings: number, level: number, indent: number) => ({
      ...{ guides, level, indent },
      siblings: siblings < 2 ** 31 ? siblings : -1,
    });
    const own = among(gathered ? listed.length + 1 : all, level, isCase ? indent + CASE_INDENT : indent);
    function edge(common: typeof own, earlier: boolean, fetch: number, position: number) {
      const key = `${path}${earlier ? "<" : ">"}`;
      rows.push({ ...common, key, path, position, fetch, shown: shown as Branch, earlier });
    }
    function calls(common: typeof own, nodes: Node[]) {
      nodes.forEach((node, offset) => {
        const key = below(path, node.number);
        const expanded = node.leaf ? undefined : open.has(key);
        rows.push({ ...common, key, path: key, position: from + offset + 1, expanded, node });
        if (expanded) list(key, common.level + 1, common.indent, guides);
      });
    }

    if (from > 0) edge(own, true, from - 1, from);
    calls(own, listed);
    if (!gathered && more) edge(own, false, endOf(shown), endOf(shown) + 1);
    if (!gathered) return;
    const key = `${path}!`;
    const holds = (node: Node) => `${selected}.`.startsWith(`${below(path, node.number)}.`);
    const expanded = open.has(key) || selected === `${path}>` || apart.some(holds);
    rows.push({ ...own, key, path, position: listed.length + 1, expanded, gathered });
    if (!expanded) return;
    const inner = among(all < 0 ? all : all - listed.length, level + 1, own.indent + CASE_INDENT);
    calls(inner, apart);
    if (more) edge(inner, false, endOf(shown), apart.length + 1);
  }
  list("", 1, 0, []);
  return rows;
}
