/** The input language on one card. */

import { Prose } from "../math/Maths";

export type Sections = Record<string, [typed: string, meaning: string][]>;

export const SECTIONS: Sections = {
  Entailments: [
    ["A |- B", "`A ⊢ B`: whenever `A` holds, so does `B`."],
    ["A |- B | C", "`B` or `C` holds. A comma does as well."],
    ["// note", "A comment. Each entailment starts on a new line."],
  ],
  Heaps: [
    ["x -> 5", "`x ↦ 5`: just one cell, at address `x`, holding 5."],
    ["x -> _", "One cell, holding anything."],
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
    ["p % 8 = 0", "A remainder."],
  ],
  Symbols: [
    ["\\mapsto \\vdash", "LaTeX commands turn into `↦` and `⊢` as you type. Pasted symbols are read too."],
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
