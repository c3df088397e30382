/** A failing run: its steps, a picture of the state after the chosen one, and the entailment that failed. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { FalseFormula } from "../explorer/verdict/FalseFormula";
import type { FailedRun, Snapshot } from "../explorer/views";
import { Maths, Prose } from "../math/Maths";
import { HeapPicture } from "../pictures/HeapPicture";
import { usePage } from "../ui/Pager";
import { Scroller } from "../ui/Scroller";
import { counted } from "../ui/words";
import "./programs.css";

interface Moment {
  place: string;
  text: string;
  caption: string;
  state?: Snapshot | undefined;
}

function momentsOf({ after_loop, initial, skipped, steps, line, fault, last }: FailedRun): Moment[] {
  const origin = after_loop ? `the invariant on line ${after_loop}` : "the precondition";
  const gap = skipped > 0 ? `, then ${counted(skipped, "step")} not listed` : "";
  return [
    { place: "Start", text: `a state that ${origin} allows${gap}`, caption: "At the start", state: initial },
    ...steps.map(({ line, code, effect, state }) => {
      return { place: `Line ${line}`, text: `\`${code}\` ${effect}`, caption: `After line ${line}`, state };
    }),
    { place: `Line ${line}`, text: fault, caption: "When it fails", state: last },
  ];
}

/** `children` stand beside the failed entailment. */
export function FailureCard({ failure, children }: { failure: FailedRun; children?: ComponentChildren }) {
  const { after_loop, obligation, objections, marked } = failure;
  const moments = momentsOf(failure);
  const end = moments.length - 1;
  const [choice, setChoice] = useState<{ failure: FailedRun; index: number }>();
  const chosen = choice?.failure === failure ? choice.index : end;
  const { caption, state } = moments[chosen] as Moment;
  const [shown, pager] = usePage("disjuncts", objections, 6);
  return (
    <section class="card padded failure" aria-label="Failing run">
      <div class="stack tight">
        <h2>{after_loop ? "A run that the invariant does not rule out" : "A run that goes wrong"}</h2>
        <Scroller label="The steps of the run" class="failure-steps">
          <ol class="plain">
            {moments.map(({ place, text }, index) => (
              <li>
                <button
                  type="button"
                  class={index === end ? "tone-invalid" : undefined}
                  aria-pressed={index === chosen}
                  onClick={() => setChoice({ failure, index })}
                >
                  <span class="small muted">{place}</span>{" "}
                  <span>
                    <Prose typed text={text} />
                  </span>
                </button>
              </li>
            ))}
          </ol>
        </Scroller>
        {after_loop && (
          <p class="small muted">
            If no real run comes to the loop in this state, add to the invariant what excludes it. If one
            does, the program is wrong.
          </p>
        )}
      </div>
      <div class="stack tight">
        <h3 class="label">{caption}</h3>
        {state ? (
          <HeapPicture {...state} marked={chosen === end ? marked : []} />
        ) : (
          <p class="muted">The run is too long to keep this state.</p>
        )}
      </div>
      <div class="stack failure-reasons">
        {shown.length > 0 && (
          <ul class="plain stack findings">
            {shown.map(({ disjunct, reason }) => (
              <FalseFormula text={disjunct} reason={reason} />
            ))}
          </ul>
        )}
        {pager}
        <div class="row spread">
          <div>
            <h3 class="label">The entailment that fails</h3>
            <Maths text={`${obligation.left} ⊢ ${obligation.right}`} />
          </div>
          {children}
        </div>
      </div>
    </section>
  );
}
