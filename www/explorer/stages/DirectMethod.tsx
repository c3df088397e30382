/** The direct method: for each succedent, the three conditions under which it holds. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { Pager, PageTurner } from "../../ui/Pager";
import { type Subject, useView } from "../views";
import { ScriptFold } from "./ScriptFold";

const CONDITIONS = {
  shape: "1. Its facts hold, and its atoms exist without overlapping",
  addresses: "2. It has exactly the addresses of the left side",
  values: "3. Each of its cells holds what the heap holds there",
} as const;

export function DirectMethod({ subject: given }: { subject: Subject }) {
  const subject: Subject = { ...given, method: "direct" };
  const [from, setFrom] = useState(0);
  const [disjunct, setDisjunct] = useState(0);
  const asked = useView("searches", "explain_conditions", [subject, disjunct, from]);
  return (
    <section class="card padded stack" aria-labelledby="direct">
      <h3 id="direct">The direct method</h3>
      <p class="prose">
        This method goes beyond the paper, and needs no sorting and no size condition. It searches for values
        that fit the left side and no succedent. A succedent fits when three conditions hold.
      </p>
      <Awaited asked={asked}>
        {({ disjuncts, antecedent, succedents, notes }) => (
          <>
            <Pager
              noun="disjuncts of the left side"
              from={disjunct}
              shown={1}
              size={1}
              more={disjunct + 1 < disjuncts}
              total={disjuncts}
              onMove={setDisjunct}
            />
            <dl class="conditions">
              <dt class="small muted">The left side holds when</dt>
              <dd>
                <Maths text={antecedent} />
              </dd>
            </dl>
            {succedents.items.map((conditions, offset) => (
              <Fold
                key={succedents.from + offset}
                open={offset < 3}
                summary={<Prose text={`${conditions.succedent.label}: \`${conditions.succedent.text}\``} />}
              >
                {conditions.exists && (
                  <p class="small muted conditions-lead">
                    <Prose text={`For some choice of \`${conditions.exists}\`:`} />
                  </p>
                )}
                <dl class="conditions">
                  {(Object.keys(CONDITIONS) as (keyof typeof CONDITIONS)[]).map((name) => (
                    <>
                      <dt class="small muted">{CONDITIONS[name]}</dt>
                      <dd>
                        <Maths text={conditions[name]} />
                      </dd>
                    </>
                  ))}
                </dl>
              </Fold>
            ))}
            <PageTurner noun="succedents" page={succedents} onMove={setFrom} />
            {notes.map((note) => (
              <p class="small muted prose">
                <Prose text={note} />
              </p>
            ))}
          </>
        )}
      </Awaited>
      <ScriptFold subject={subject} />
    </section>
  );
}
