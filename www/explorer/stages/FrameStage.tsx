/** What the frame rule F takes away, and what it leaves. */

import { Maths } from "../../math/Maths";
import { usePage } from "../../ui/Pager";
import type { Overview } from "../views";
import { SequentLines } from "./EntailmentStage";

export function FrameStage({ overview, on }: { overview: Overview; on: boolean }) {
  const [goals, pager, from] = usePage("disjuncts", overview.goals, 4);
  return (
    <>
      <h3>The frame rule F</h3>
      <p class="prose">
        A cell or array that stands on the left and in every succedent matches itself, so F takes it away. A
        fact stays in its place, saying that it could exist and overlaps nothing else. Fewer atoms mean far
        fewer orders to try.
      </p>
      {goals.map(({ frames, sequent }, offset) => (
        <div class="stack tight">
          {overview.goals.length > 1 && <h4 class="label">Disjunct {from + offset + 1} of the left side</h4>}
          {frames.length > 0 ? (
            <p>
              F takes away <Maths text={frames.join(" ∗ ")} />, which leaves:
            </p>
          ) : (
            <p>{on ? "Nothing is shared here" : "F is switched off"}, so the entailment goes on as it is:</p>
          )}
          <SequentLines sequent={sequent} />
        </div>
      ))}
      {pager}
    </>
  );
}
