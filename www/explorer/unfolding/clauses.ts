/** What the page says about each clause of P in general. Figure 1 of the paper is the source, with the repairs. */

import type { ClauseName } from "../views";

interface ClauseText {
  /** The paper's name. */
  name: string;
  title: string;
  /** The left side of the defining equation, then the conjuncts of its right side. */
  rule: readonly [string, ...string[]];
  where?: string;
}

export const CLAUSES: Record<ClauseName, ClauseText> = {
  EmpL: { name: "EmpL", title: "Skip emp on the left", rule: ["P(Π, emp ∗ Σ, S)", "P(Π, Σ, S)"] },
  EmpR: {
    name: "EmpR",
    title: "Skip emp on the right",
    rule: ["P(Π, Σ, {(Π′, emp ∗ Σ′)} ∪ S)", "P(Π, Σ, {(Π′, Σ′)} ∪ S)"],
  },
  EmpNEmp: {
    name: "EmpNEmp",
    title: "Drop a succedent that wants more cells",
    rule: ["P(Π, emp, {(Π′, Σ′)} ∪ S)", "P(Π, emp, S)"],
    where: "`Σ′` is not `emp`.",
  },
  EmpEmp: {
    name: "EmpEmp",
    title: "Only arithmetic is left",
    rule: ["P(Π, emp, {(Πᵢ, emp)}ᵢ)", "Π ⇒ ⋁ᵢ Πᵢ"],
  },
  NEmpEmp: {
    name: "NEmpEmp",
    title: "Drop a succedent that has run out of cells",
    rule: ["P(Π, Σ, {(Π′, emp)} ∪ S)", "P(Π, Σ, S)"],
    where: "`Σ` is not `emp`.",
  },
  Empty: { name: "empty", title: "No succedent is left", rule: ["P(Π, Σ, ∅)", "¬(Π ∧ Sorted(Σ))"] },
  CellCell: {
    name: "↦↦",
    title: "Match the first cells",
    rule: [
      "P(Π, t ↦ u ∗ Σ, {(Πᵢ, tᵢ ↦ uᵢ ∗ Σᵢ)}ᵢ)",
      "P(Π ∧ t < Σ, Σ, {(Πᵢ ∧ t = tᵢ ∧ u = uᵢ ∧ tᵢ < Σᵢ, Σᵢ)}ᵢ)",
    ],
    where: "`t < Σ` says that `Σ` starts after the address `t`.",
  },
  CellArray: {
    name: "↦Arr",
    title: "Take the first cell off an array on the right",
    rule: [
      "P(Π, t ↦ u ∗ Σ, {(Πᵢ, Arr(tᵢ, tᵢ′) ∗ Σᵢ)} ∪ S)",
      "P(Π ∧ tᵢ′ = tᵢ, t ↦ u ∗ Σ, {(Πᵢ, tᵢ ↦ u ∗ Σᵢ)} ∪ S)",
      "P(Π ∧ tᵢ′ > tᵢ, t ↦ u ∗ Σ, {(Πᵢ, tᵢ ↦ u ∗ Arr(tᵢ + 1, tᵢ′) ∗ Σᵢ)} ∪ S)",
      "P(Π ∧ tᵢ′ < tᵢ, t ↦ u ∗ Σ, S)",
    ],
  },
  ArrayCell: {
    name: "Arr↦",
    title: "Take the first cell off the array on the left",
    rule: [
      "P(Π, Arr(t, t′) ∗ Σ, S)",
      "P(Π ∧ t′ > t, t ↦ z ∗ Arr(t + 1, t′) ∗ Σ, S)",
      "P(Π ∧ t′ = t, t ↦ z′ ∗ Σ, S)",
    ],
    where: "Some succedent in `S` starts with a cell, and `z` and `z′` are fresh.",
  },
  ArrayArray: {
    name: "ArrArr",
    title: "Cut all the first arrays at the shortest",
    rule: [
      "P(Π, Arr(t, t′) ∗ Σ, {(Πᵢ, Arr(tᵢ, tᵢ′) ∗ Σᵢ)}ᵢ)",
      "⋀ P(Π ∧ m = mᵢ ∧ m < mⱼ ∧ t ≤ t′ ∧ t′ < Σ, Σ, S(m))",
      "⋀ P(Π ∧ 0 ≤ m′ < m ∧ m′ = mᵢ ∧ m′ < mⱼ, Arr(t + m′ + 1, t′) ∗ Σ, S(m′))",
      "⋀ P(Π ∧ m′ < 0 ∧ m′ < m ∧ m′ = mᵢ ∧ m′ < mⱼ, Arr(t, t′) ∗ Σ, {(Πⱼ, Arr(tⱼ, tⱼ′) ∗ Σⱼ)}ⱼ)",
    ],
    where:
      "Each `⋀` runs over the sets `I′` of succedents whose array is the shortest, which are not empty in the last two. " +
      "`i` ranges over `I′` and `j` over the other succedents. `m = t′ − t`, `mᵢ = tᵢ′ − tᵢ`, and `m′` is the first `mᵢ`. " +
      "`S(k)` holds each `(Πᵢ ∧ t = tᵢ ∧ tᵢ + k < Σᵢ, Σᵢ)` and each `(Πⱼ ∧ t = tⱼ, Arr(tⱼ + k + 1, tⱼ′) ∗ Σⱼ)`.",
  },
};

export const REPAIRS: Record<number, string> = {
  1: "P starts by recording that the atoms are in order and above address 0. As printed, it forgets this once it has matched them, and rejects `x ↦ 0 ⊢ 0 < x ∧ x ↦ 0`.",
  2: "Matched arrays must start at the same address. As printed, P compares only their sizes, and accepts `Arr(1, 2) ⊢ Arr(5, 6)`.",
  3: "An array that ends before it starts is false, so that is a case of its own. As printed, P cuts off a negative length, and accepts `Arr(1, 1) ⊢ Arr(3, 1)`.",
};
