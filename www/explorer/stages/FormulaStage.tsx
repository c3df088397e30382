/** The Presburger formula, folded as P branched, each leaf linked to its step; and the same as SMT-LIB. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { PageTurner } from "../../ui/Pager";
import { ordinal } from "../unfolding/branches";
import { CLAUSES } from "../unfolding/clauses";
import { CooperFold } from "../unfolding/LeafPanel";
import { type Conjunct, type Path, type Subject, useView } from "../views";
import { ScriptFold } from "./ScriptFold";

interface Props {
  subject: Subject;
  onStep: (path: Path) => void;
}

/** `room` is about how many conjuncts may open by themselves. */
type Nested = Props & { room: number };

function Part({ conjunct, subject, onStep, room }: Nested & { conjunct: Conjunct }) {
  const { path, clause, guard, leaf, pruned } = conjunct;
  const link = (
    <button type="button" class="link small" onClick={() => onStep(path)}>
      {clause ? `Go to its step (${CLAUSES[clause].name})` : "Go to its step"}
    </button>
  );
  if (pruned) {
    return (
      <p class="muted">
        <Maths text="true" /> <span class="tag">pruned</span> {link}
      </p>
    );
  }
  if (leaf !== undefined) {
    return (
      <div>
        <Maths text={leaf} /> {link}
        <div class="small">
          <CooperFold subject={subject} path={path} />
        </div>
      </div>
    );
  }
  const title = guard ? `The case \`${guard}\`` : `Sorted entailment ${ordinal(path)}`;
  return (
    <Fold summary={<Prose text={title} />} open={room >= 1}>
      <Conjunction {...{ subject, onStep, room, path }} />
    </Fold>
  );
}

function Conjunction({ subject, onStep, room, path }: Nested & { path: Path }) {
  const [from, setFrom] = useState(0);
  const asked = useView("views", "explain_conjuncts", [subject, path, from]);
  return (
    <Awaited asked={asked}>
      {({ prefix, conjuncts }) => {
        const live = conjuncts.items.filter((conjunct) => !conjunct.pruned).length;
        return (
          <div class="stack tight">
            {path.length === 0 && prefix && <Maths text={prefix} class="display" />}
            {conjuncts.items.length === 0 && <Maths text="true" />}
            <ul class="plain conjunction">
              {conjuncts.items.map((conjunct, offset) => (
                <li key={conjunct.path}>
                  <span class="math">{conjuncts.from + offset > 0 && "∧"}</span>
                  <Part {...{ conjunct, subject, onStep }} room={(room - 1) / live} />
                </li>
              ))}
            </ul>
            <PageTurner noun="conjuncts" page={conjuncts} onMove={setFrom} />
          </div>
        );
      }}
    </Awaited>
  );
}

export function FormulaStage({ subject, onStep }: Props) {
  return (
    <>
      <h3>The Presburger formula</h3>
      <p class="prose">
        No memory is left in the leaves of P, only sums and comparisons of natural numbers. That is Presburger
        arithmetic, which a solver can always decide. Inside the size condition, the entailment is valid
        exactly when this formula is true.
      </p>
      <Conjunction subject={subject} onStep={onStep} path="" room={10} />
      <ScriptFold subject={subject} />
    </>
  );
}
