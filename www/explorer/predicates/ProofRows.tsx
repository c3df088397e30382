/** The goals of a proof as a tree, each with the rule that is applied to it. */

import { useMemo, useState } from "preact/hooks";
import { Prose, typeset } from "../../math/Maths";
import { Icon } from "../../ui/Icon";
import { VirtualTree } from "../../ui/VirtualTree";
import type { ProofRow } from "../views";

const INDENT = 14;
const ICONS = { open: "unknown", proved: "valid", false: "invalid" } as const;
const TONES = { open: "plain", proved: "valid", false: "invalid" };

/** Each induction hypothesis has a number, by the order of the goals at which they are assumed. */
export function hypothesisTag(rows: readonly ProofRow[], node: number): string {
  const all = rows.filter((row) => row.is_hypothesis);
  return all.length > 1 ? `IH ${all.findIndex((row) => row.node === node) + 1}` : "IH";
}

/** A run of goals that follow from one another is one branch, and its first goal folds the others away. */
function shownRows(rows: readonly ProofRow[], folded: ReadonlySet<number>, selected: number) {
  const parents = new Map(rows.map(({ node, parent }) => [node, parent]));
  const kept = new Set<number | undefined>();
  for (let node = parents.get(selected); node !== undefined; node = parents.get(node)) kept.add(node);
  const hidden = new Set<number | undefined>();
  return rows.flatMap((row, at) => {
    const isFolded = folded.has(row.node) && !kept.has(row.node);
    const isHidden = hidden.has(row.parent);
    if (isFolded || isHidden) hidden.add(row.node);
    if (isHidden) return [];
    const level = 2 * row.depth + (row.heading ? 1 : 2);
    const guides = Array.from({ length: row.depth }, (_, depth) => depth * INDENT + 12);
    const expanded = row.heading && rows[at + 1]?.parent === row.node ? !isFolded : undefined;
    return {
      row,
      key: String(row.node),
      level,
      indent: row.depth * INDENT,
      guides,
      position: at + 1,
      siblings: -1,
      expanded,
    };
  });
}

interface Props {
  rows: readonly ProofRow[];
  selected: number;
  onSelect: (node: number) => void;
}

export function ProofRows({ rows, selected, onSelect }: Props) {
  const [folded, setFolded] = useState<ReadonlySet<number>>(new Set());
  const shown = useMemo(() => shownRows(rows, folded, selected), [rows, folded, selected]);
  const toggled = (node: number) =>
    new Set(folded.has(node) ? [...folded].filter((other) => other !== node) : [...folded, node]);
  return (
    <div class="call-tree proof-rows">
      <VirtualTree
        label="The goals of the proof"
        rows={shown}
        selected={String(selected)}
        onSelect={({ row }) => onSelect(row.node)}
        onToggle={({ row }) => setFolded(toggled(row.node))}
        onView={() => {}}
      >
        {({ row }) => (
          <>
            <span class={`proof-standing tone-${TONES[row.standing]}`}>
              <Icon name={ICONS[row.standing]} />
              <span class="unseen">{row.standing}: </span>
            </span>
            <span class="call-label">
              <span>
                {row.heading && <strong>{row.heading}. </strong>}
                <span class="math">{typeset(row.goal)}</span>
              </span>
              <span class="muted">
                {(row.is_hypothesis || row.uses !== undefined) && (
                  <span class="tag tone-repair">{hypothesisTag(rows, row.uses ?? row.node)}</span>
                )}{" "}
                <Prose text={row.rule} />
              </span>
            </span>
          </>
        )}
      </VirtualTree>
    </div>
  );
}
