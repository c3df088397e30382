/** The input language on one card. */

import { Prose } from "../math/Maths";

export type Sections = Record<string, [typed: string, meaning: string][]>;

export const SECTIONS: Sections = {
  Entailments: [
    ["A |- B", "`A ⊢ B`: whenever `A` holds, so does `B`."],
    ["A |- B | C", "`B` or `C` holds. A comma does as well."],
    ["A -||- B", "`A ⊣⊢ B`: each side entails the other."],
    ["A", "A formula alone: which states satisfy it?"],
    ["// note", "A comment. Each entailment starts on a new line."],
  ],
  Heaps: [
    ["x -> 5", "`x ↦ 5`: just one cell, at address `x`, holding 5."],
    ["x -> _", "One cell, holding anything. A dash does as well."],
    ["x -> a, b", "A record: the cell at `x` holds `a`, and the next one holds `b`."],
    ["x -> (a, b)", "One cell, holding a pair."],
    [
      "Array(a, b)",
      "The cells from `a` to `b`, both included, holding anything. The steps write `Arr(a, b)`.",
    ],
    ["Arr2(a, n)", "`n` cells, starting at `a`."],
    ["emp", "No cells."],
    ["A * B", "`A ∗ B`: the heap splits into a part for `A` and a part for `B`."],
  ],
  "Facts about numbers": [
    ["x < y & A", "`x < y ∧ A`: a fact, and a heap."],
    ["Ex y. A", "`∃y. A`: for some natural number `y`."],
    ["= != < <= > >=", "Comparisons, which chain: `0 ≤ i < n`."],
    ["& | ! => All", "And, or, not, implies, for all."],
    ["2n + m - 1", "Sums and multiples. `nil` is 0, and no cell is there."],
    ["p % 8 = 0", "A remainder. `p / 8` rounds down, and 2^64 is a power."],
  ],
  "All connectives": [
    ["A * true", "`A` holds on a part of the heap. A fact under `∗` allows any cells."],
    ["A & B", "Both hold, each on the whole heap. So too for | ! => <=> Ex and All."],
    ["A -* B", "`A −∗ B`, the magic wand: add any heap that satisfies `A`, and `B` holds."],
    ["x ↪ 5", "`x ↦ 5 ∗ true`: that cell, and perhaps more."],
    ["\\[x < y]", "`x < y ∧ emp`: a fact that owns no cell."],
    ["P * Q |- Q * P", "A law. `P` and `Q` stand for any assertions."],
  ],
  "Lists and trees": [
    ["ls(x, y)", "A chain of cells from `x` that stops the first time it meets `y`."],
    [
      "list(s, x)",
      "Records of a value and a pointer, from `x` to `nil`, that hold the sequence `s`. `list(x)` holds any.",
    ],
    ["lseg(s, x, y)", "The same from `x` to `y`, which it may pass on the way."],
    ["tree(x)", "A binary tree of records with two pointers."],
    ["[] [a, b] v :: s", "Sequences. So are `s ++ t` and `rev(s)`, and `len(s)` is a number."],
    ["pred p(x) = A | B;", "Your own predicate. Its cases may call it, and each other predicate."],
  ],
  Symbols: [
    [
      "\\mapsto \\vdash \\wand",
      "LaTeX commands turn into `↦`, `⊢` and `−∗` as you type. Pasted symbols are read too.",
    ],
  ],
};

export function SyntaxHelp({ sections = SECTIONS }: { sections?: Sections }) {
  return (
    <>
      {Object.entries(sections).map(([title, rows]) => (
        <div class="shelf">
          <h3 class="label">{title}</h3>
          <dl class="syntax small">
            {rows.map(([typed, meaning]) => (
              <>
                <dt>
                  <code>{typed}</code>
                </dt>
                <dd>
                  <Prose text={meaning} />
                </dd>
              </>
            ))}
          </dl>
        </div>
      ))}
    </>
  );
}
