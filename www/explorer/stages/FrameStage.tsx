/** What the frame rule F takes away, and what it leaves. */

import { useState } from "preact/hooks";
import { Maths } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { type Subject, useView } from "../views";
import { DisjunctPager, SequentLines } from "./EntailmentStage";

export function FrameStage({ subject, disjuncts }: { subject: Subject; disjuncts: number }) {
  const [disjunct, setDisjunct] = useState(0);
  const asked = useView("views", "explain_framed", [subject, disjunct]);
  return (
    <>
      <h3>The frame rule F</h3>
      <p class="prose">
        A cell or array that stands on the left and in every succedent matches itself, so F takes it away. A
        fact stays in its place, saying that it could exist and overlaps nothing else. Fewer atoms mean far
        fewer orders to try.
      </p>
      <DisjunctPager at={disjunct} count={disjuncts} onMove={setDisjunct} />
      <Awaited asked={asked}>
        {({ frames, sequent }) => (
          <div class="stack tight">
            {frames.length > 0 ? (
              <p>
                F takes away <Maths text={frames.join(" ∗ ")} />, which leaves:
              </p>
            ) : (
              <p>
                {subject.frame ? "Nothing is shared here" : "F is switched off"}, so the entailment goes on as
                it is:
              </p>
            )}
            <SequentLines sequent={sequent} />
          </div>
        )}
      </Awaited>
    </>
  );
}
