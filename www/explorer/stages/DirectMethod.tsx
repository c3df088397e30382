/** The direct method: for each succedent, the three conditions under which it holds. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { PageTurner } from "../../ui/Pager";
import { type Conditions, type Subject, useView } from "../views";
import { DisjunctPager } from "./EntailmentStage";
import { ScriptFold } from "./ScriptFold";

const CONDITIONS = [
  ["shape", "1. Its facts hold, and its atoms exist without overlapping"],
  ["addresses", "2. It has exactly the addresses of the left side"],
  ["values", "3. Each of its cells holds what the heap holds there"],
] as const;

function Succedent({ conditions }: { conditions: Conditions }) {
  const { succedent, exists } = conditions;
  return (
    <li>
      <p>
        <span class="tag">{succedent.label}</span> <Maths text={succedent.text} />{" "}
        <span class="small muted">
          <Prose text={exists ? `fits when, for some \`${exists}\`:` : "fits when:"} />
        </span>
      </p>
      <dl class="conditions">
        {CONDITIONS.map(([name, title]) => (
          <div>
            <dt class="small muted">{title}</dt>
            <dd>
              <Maths text={conditions[name]} />
            </dd>
          </div>
        ))}
      </dl>
    </li>
  );
}

export function DirectMethod({ subject: given }: { subject: Subject }) {
  const subject: Subject = { ...given, method: "direct" };
  const [from, setFrom] = useState(0);
  const [disjunct, setDisjunct] = useState(0);
  const asked = useView("searches", "explain_conditions", [subject, disjunct, from]);
  return (
    <section class="card padded stack direct" aria-labelledby="direct">
      <h3 id="direct">The direct method</h3>
      <p class="prose">
        This method goes beyond the paper, and needs no sorting and no size condition. It searches for values
        that fit the left side and no succedent. If there are none, the entailment is valid.
      </p>
      <Awaited asked={asked}>
        {({ disjuncts, antecedent, succedents, notes }) => (
          <>
            <DisjunctPager at={disjunct} count={disjuncts} onMove={setDisjunct} />
            <div>
              <p>
                <Prose
                  text={
                    antecedent === "true"
                      ? "The left side always fits."
                      : `The left side fits when \`${antecedent}\`.`
                  }
                />
              </p>
              {notes.map((note) => (
                <p class="small muted prose">
                  <Prose text={note} />
                </p>
              ))}
            </div>
            <ul class="plain stack">
              {succedents.items.map((conditions) => (
                <Succedent key={conditions.succedent.label} conditions={conditions} />
              ))}
            </ul>
            {succedents.items.length === 0 && (
              <p>No succedent that speaks of memory is left, so any such values refute the entailment.</p>
            )}
            <PageTurner noun="succedents" page={succedents} onMove={setFrom} />
          </>
        )}
      </Awaited>
      <ScriptFold subject={subject} />
    </section>
  );
}
