/** The Presburger formula, folded as P branched, each leaf linked to its step; and the same as SMT-LIB. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { PageTurner } from "../../ui/Pager";
import { grouped } from "../../ui/words";
import { ordinal } from "../unfolding/branches";
import { CooperFold } from "../unfolding/CooperFold";
import { CLAUSES } from "../unfolding/clauses";
import { type Conjunct, type Path, type Subject, useView } from "../views";
import { ScriptFold } from "./ScriptFold";

interface Props {
  subject: Subject;
  failing: Path | undefined;
  onStep: (path: Path) => void;
}

/** `room` is about how many conjuncts may open by themselves. */
type Nested = Props & { room: number };

function Part({ conjunct, ...nested }: Nested & { conjunct: Conjunct }) {
  const { subject, failing, onStep, room } = nested;
  const { path, clause, guard, leaf } = conjunct;
  if (leaf !== undefined) {
    return (
      <div class={`leaf tone-${path === failing ? "invalid" : "plain"}`}>
        <Maths text={leaf} lines />
        <div class="leaf-actions small">
          {path === failing && <span class="tag">fails</span>}
          <button type="button" class="link" onClick={() => onStep(path)}>
            Go to its step {clause && `(${CLAUSES[clause].name})`}
          </button>
          <CooperFold subject={subject} path={path} />
        </div>
      </div>
    );
  }
  const unguarded = path.includes(".") ? "The only case" : `Sorted entailment ${ordinal(path)}`;
  const title = guard ? `The case \`${guard}\`` : unguarded;
  return (
    <Fold summary={<Prose text={title} />} open={room >= 1 || `${failing}.`.startsWith(`${path}.`)}>
      <Conjunction {...nested} path={path} />
    </Fold>
  );
}

function Conjunction({ path, ...nested }: Nested & { path: Path }) {
  const { subject, onStep, room } = nested;
  const [from, setFrom] = useState(0);
  const asked = useView("views", "explain_conjuncts", [subject, path, from]);
  return (
    <Awaited asked={asked}>
      {({ prefix, conjuncts }) => {
        const live = conjuncts.items.filter((conjunct) => !conjunct.pruned);
        const pruned = conjuncts.items.filter((conjunct) => conjunct.pruned);
        return (
          <div class="stack tight">
            {path.length === 0 && prefix && <Maths text={prefix} class="display" />}
            {live.length === 0 && <Maths text="true" />}
            <ul class="plain conjunction">
              {live.map((conjunct, offset) => (
                <li key={conjunct.path}>
                  <span class="math">{conjuncts.from + offset > 0 && "∧"}</span>
                  <Part {...nested} conjunct={conjunct} room={(room - 1) / live.length} />
                </li>
              ))}
            </ul>
            {pruned.length > 0 && (
              <p class="row small muted">
                Pruned, and so true:
                {pruned.map((conjunct) => (
                  <button type="button" class="link" onClick={() => onStep(conjunct.path)}>
                    {path ? "case" : "sorted entailment"}{" "}
                    {path
                      ? grouped(conjuncts.from + conjuncts.items.indexOf(conjunct) + 1)
                      : ordinal(conjunct.path)}
                  </button>
                ))}
              </p>
            )}
            <PageTurner noun="conjuncts" page={conjuncts} onMove={setFrom} />
          </div>
        );
      }}
    </Awaited>
  );
}

export function FormulaStage(props: Props) {
  return (
    <>
      <h3>The Presburger formula</h3>
      <p class="prose">
        No memory is left in the leaves of P, only sums and comparisons of natural numbers. That is Presburger
        arithmetic, which a solver can always decide. Inside the size condition, the entailment is valid
        exactly when this formula is true.
      </p>
      <Conjunction {...props} path="" room={10} />
      <ScriptFold subject={props.subject} />
    </>
  );
}
