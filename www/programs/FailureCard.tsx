/** A failing run: its steps, a picture of the state after the chosen one, and the entailment that failed. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { FalseFormula } from "../explorer/verdict/FalseFormula";
import type { FailedRun, Snapshot } from "../explorer/views";
import { Maths, Prose } from "../math/Maths";
import { HeapPicture } from "../pictures/HeapPicture";
import { Icon, type IconName } from "../ui/Icon";
import { usePage } from "../ui/Pager";
import { Region } from "../ui/Region";
import { Scroller } from "../ui/Scroller";
import { counted } from "../ui/words";
import { Boxes } from "./Boxes";
import "./programs.css";

interface Moment {
  place: string;
  text: string;
  caption: string;
  state?: Snapshot | undefined;
}

/** The assertion in which the run starts. */
function originOf({ after_loop, after_call }: FailedRun, start: string): string {
  if (after_loop) return `the invariant on line ${after_loop}`;
  return after_call ? `the \`ensures\` of the call on line ${after_call}` : start;
}

function momentsOf(failure: FailedRun, start: string): Moment[] {
  const { initial, skipped, steps, line, fault, last } = failure;
  const gap = skipped > 0 ? `, then ${counted(skipped, "step")} not listed` : "";
  return [
    {
      place: "Start",
      text: `a state that ${originOf(failure, start)} allows${gap}`,
      caption: "At the start",
      state: initial,
    },
    ...steps.map(({ line, code, effect, state }) => {
      return { place: `Line ${line}`, text: `\`${code}\` ${effect}`, caption: `After line ${line}`, state };
    }),
    { place: `Line ${line}`, text: fault, caption: "When it fails", state: last },
  ];
}

interface Props {
  failure: FailedRun;
  /** What the triple's first assertion is called. */
  start?: string | undefined;
  /** They stand beside the failed entailment. */
  children?: ComponentChildren;
}

export function FailureCard({ failure, start = "the precondition", children }: Props) {
  const { after_loop, after_call, given, obligation, objections, marked } = failure;
  const moments = momentsOf(failure, start);
  const end = moments.length - 1;
  const [choice, setChoice] = useState<{ failure: FailedRun; index: number }>();
  const chosen = choice?.failure === failure ? choice.index : end;
  const { caption, state } = moments[chosen] as Moment;
  const choose = (index: number) => setChoice({ failure, index: Math.max(0, Math.min(end, index)) });
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const [step, scroller] = [list.current?.children[chosen], list.current?.parentElement];
    if (!step || !scroller) return;
    const [inner, outer] = [step.getBoundingClientRect(), scroller.getBoundingClientRect()];
    scroller.scrollTop += Math.max(0, inner.bottom - outer.bottom) + Math.min(0, inner.top - outer.top);
  }, [failure, chosen]);
  const move = (icon: IconName, label: string, index: number) => (
    <button
      type="button"
      class="button"
      aria-label={label}
      title={label}
      aria-disabled={index < 0 || index > end || index === chosen}
      onClick={() => choose(index)}
    >
      <Icon name={icon} />
    </button>
  );
  const culprit = after_loop ? "invariant" : after_call && "specification";
  const [shown, pager] = usePage("disjuncts", objections, 6);
  return (
    <Region class="card padded failure" name="Failing run">
      <div class="stack tight">
        <h2>{culprit ? `A run that the ${culprit} does not rule out` : "A run that goes wrong"}</h2>
        <Scroller label="The steps of the run" class="failure-steps">
          <ol class="plain" ref={list}>
            {moments.map(({ place, text }, index) => (
              <li>
                <button
                  type="button"
                  class={index === end ? "tone-invalid" : undefined}
                  aria-pressed={index === chosen}
                  onClick={() => choose(index)}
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
        {culprit && (
          <p class="small muted">
            No failing run from the precondition was found. If none comes to the{" "}
            {after_loop ? "loop" : "end of the call"} in this state, add to the {culprit} what excludes it. If
            a long one does, the program is wrong.
          </p>
        )}
      </div>
      <div class="stack tight">
        <div class="row spread">
          <h3 class="label" aria-live="polite">
            {caption}
          </h3>
          <div class="row">
            <span class="small muted">
              {chosen + 1} of {end + 1}
            </span>
            {move("first", "To the start of the run", 0)}
            {move("back", "One step back", chosen - 1)}
            {move("next", "One step forwards", chosen + 1)}
            {move("last", "To the failure", end)}
          </div>
        </div>
        {state?.diagram ? (
          <Boxes diagram={state.diagram} />
        ) : state ? (
          <HeapPicture {...state} marked={chosen === end ? marked : []} />
        ) : (
          <p class="muted">The run is too long to keep this state.</p>
        )}
      </div>
      <div class="stack failure-reasons">
        {shown.length > 0 && <h3 class="label">What is false at the end of the run</h3>}
        {shown.length > 0 && (
          <ul class="plain stack findings">
            {shown.map(({ disjunct, reason }) => (
              <FalseFormula text={disjunct} reason={reason} />
            ))}
          </ul>
        )}
        {pager}
        {given.length > 0 && (
          <p class="small muted">
            <Prose
              text={`Here ${given.map(({ name, value }) => `\`${name}\` is \`${value}\``).join(", ")}.`}
            />
          </p>
        )}
        <div class="row spread">
          <div>
            <h3 class="label">The entailment that fails</h3>
            <Maths text={`${obligation.left} ⊢ ${obligation.right}`} />
          </div>
          {children}
        </div>
      </div>
    </Region>
  );
}
