/** The tree of the calls of P. It fetches what is opened, what is scrolled to, and the way to the selected call. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Prose, typeset } from "../../math/Maths";
import { VirtualTree } from "../../ui/VirtualTree";
import { counted, grouped, messageOf, sentence } from "../../ui/words";
import { askView, type Branch, type Path, type Subject } from "../views";
import { type Branches, childAt, knownDepth, merged, ordinal, prefixes, type Row, rowsOf } from "./branches";
import { CLAUSES } from "./clauses";

interface Props {
  subject: Subject;
  selected: Path | undefined;
  failing: Path | undefined;
  onSelect: (path: Path) => void;
}

/** How many calls the tree opens by itself at first. */
const FIRST_REACH = 30;

function Label({ row, failing }: { row: Row; failing: string | undefined }) {
  if ("gathered" in row) {
    const { count, clashes } = row.gathered;
    return (
      <span class="call-label pruned">
        <span class="call-head">{counted(count, row.path ? "case" : "order")} cannot happen</span>{" "}
        <span class="muted">
          <Prose text={clashes.join("; ")} />
        </span>
      </span>
    );
  }
  if (!("node" in row)) {
    const { from, items, total } = row.shown.children;
    const rest =
      total === undefined ? "More" : `${grouped(BigInt(total) - BigInt(from + items.length))} more`;
    return (
      <span class="link small">
        {row.earlier
          ? `${grouped(from)} earlier: show them`
          : row.shown.rest_pruned
            ? `${rest}, all pruned: show them`
            : `${rest} to come…`}
      </span>
    );
  }
  const { clause, guard, summary, pruned, others } = row.node;
  const isRoot = !row.path.includes(".");
  return (
    <span class={pruned ? "call-label pruned" : "call-label"}>
      <span class="call-head">
        <span class="math clause">{clause ? `(${CLAUSES[clause].name})` : "P"}</span>{" "}
        {pruned && <span class="tag">{isRoot ? "impossible" : "pruned"}</span>}
        {failing === row.key && <span class="tag tone-invalid">fails</span>}
        {failing?.startsWith(`${row.key}.`) && !row.expanded && (
          <span class="tag tone-invalid">fails inside</span>
        )}{" "}
        {isRoot && (
          <span class="small muted">
            sorted entailment {ordinal(row.path)}
            {others && ` and ${grouped(others)} more`}
          </span>
        )}
        {guard && <span class="small muted">if </span>}
        {guard && <span class="math">{typeset(guard)}</span>}
      </span>{" "}
      <span class="math muted">{typeset(summary)}</span>
    </span>
  );
}

export function CallTree({ subject, selected, failing, onSelect }: Props) {
  const [branches, setBranches] = useState<Branches>(new Map());
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const [error, setError] = useState<string>();
  /** A row that is no call can be the current one too, until a call is selected. */
  const [edge, setEdge] = useState<string>();
  const asked = useRef(new Set<string>());
  const [lifetime] = useState(() => new AbortController());
  useEffect(() => () => lifetime.abort(), []);

  /** Adds the pages that `ask` gives, unless the same `request` is under way. */
  async function take(
    request: string,
    ask: (signal: AbortSignal) => Promise<{ branches: Branch[] }>,
  ): Promise<Branch[]> {
    if (asked.current.has(request)) return [];
    asked.current.add(request);
    try {
      const found = (await ask(lifetime.signal)).branches;
      setBranches((known) => merged(known, found));
      setError(undefined);
      return found;
    } catch (failure) {
      setError(messageOf(failure));
      return [];
    } finally {
      asked.current.delete(request);
    }
  }
  const fetchPage = (path: Path, place: number, reach = 0) =>
    take(`${path} ${place}`, (signal) =>
      askView("views", "explain_branches", [subject, path, place, reach], signal),
    );
  const reveal = (paths: Path[]) => setOpen((keys) => new Set([...keys, ...paths]));
  useEffect(
    () => void fetchPage("", 0, FIRST_REACH).then((found) => reveal(found.map(({ path }) => path))),
    [],
  );

  useEffect(() => {
    setEdge(undefined);
    if (!selected) return;
    const above = prefixes(selected).slice(0, -1);
    reveal(above);
    const known = knownDepth(branches, selected);
    if (known < above.length)
      take(selected, (signal) => askView("views", "explain_trail", [subject, selected, known], signal));
  }, [selected]);

  function toggle(row: Row) {
    const { key, expanded } = row;
    setOpen((keys) => new Set(expanded ? [...keys].filter((other) => other !== key) : [...keys, key]));
    if ("node" in row && !expanded && !branches.has(key)) fetchPage(key, 0);
  }
  async function select(row: Row) {
    setEdge("node" in row ? undefined : row.key);
    if ("node" in row) return onSelect(row.path);
    if ("gathered" in row) return;
    const [page] = await fetchPage(row.path, row.fetch);
    const first = page && childAt(page, row.fetch);
    if (first) onSelect(first);
  }
  function fetchAhead(inView: readonly Row[]) {
    if (error !== undefined) return;
    for (const row of inView)
      if ("fetch" in row && !row.earlier && !row.shown.rest_pruned) fetchPage(row.path, row.fetch);
  }

  const rows = useMemo(() => rowsOf(branches, open, edge ?? selected), [branches, open, edge, selected]);
  return (
    <div class="call-tree">
      {rows.length > 0 && (
        <VirtualTree
          label="The calls of P"
          rows={rows}
          selected={edge ?? selected}
          onSelect={select}
          onToggle={toggle}
          onView={fetchAhead}
        >
          {(row) => <Label row={row} failing={failing} />}
        </VirtualTree>
      )}
      {error !== undefined && (
        <p class="note tone-unknown small">Some calls cannot be shown. {sentence(error)}</p>
      )}
    </div>
  );
}
