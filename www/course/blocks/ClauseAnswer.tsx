/** Naming the clauses of P one after another. Each right one moves on to the call that it leads to. */

import { CallTable } from "../../explorer/unfolding/CallTable";
import { CLAUSES } from "../../explorer/unfolding/clauses";
import { askView } from "../../explorer/views";
import { Maths } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { useAnswer } from "../../ui/useAnswer";
import { asking } from "../checker";
import type { AnswerProps } from "./answers";
import { Statement } from "./statements";
import "../../explorer/unfolding/unfolding.css";

/** The next call would show that a clause was right, so here the student works them out on paper. */
function Unaided({ exercise, answer, onAnswer }: AnswerProps) {
  return (
    <>
      <Statement exercise={exercise} />
      <p aria-live="polite">Your clauses, in order: {answer.join(", ") || "none yet"}.</p>
      <fieldset class="row" aria-label="The clauses of P">
        {Object.values(CLAUSES).map(({ name }) => (
          <button type="button" class="button choice" onClick={() => onAnswer([...answer, name], false)}>
            {name}
          </button>
        ))}
        <button type="button" class="link small" onClick={() => onAnswer(answer.slice(0, -1), false)}>
          Take the last back
        </button>
      </fieldset>
    </>
  );
}

export const ClauseAnswer = (props: AnswerProps) =>
  props.isSilent ? <Unaided {...props} /> : <Guided {...props} />;

function Guided({ exercise, answer, onAnswer }: AnswerProps) {
  const { subject } = exercise;
  const asked = useAnswer(JSON.stringify([subject, answer]), async (signal) => {
    const { paths, named } = await asking(signal)("course_predict", subject, [...answer]);
    const path = paths[Math.min(named.length, paths.length - 1)] ?? "";
    const { step } = await askView(
      "views",
      "explain_step",
      [{ ...subject, exact: true }, path, 0, 0],
      signal,
    );
    return { named, step, left: paths.length - named.length };
  });
  return (
    <>
      <Statement exercise={exercise} />
      <Awaited asked={asked}>
        {({ named, step, left }) => (
          <>
            <p class="small" aria-live="polite">
              {named.length > 0 && (
                <strong class="so-far">
                  {left > 0 && "Correct so far: "}
                  {named.join(", ")}.{" "}
                </strong>
              )}
              {left === 0 ? "The last call:" : `Call ${named.length + 1} is:`}
            </p>
            {step && <CallTable left={step.left} right={step.right.items} />}
            {step?.right.more && <p class="small muted">It has more succedents than are shown.</p>}
            {left === 0 && step?.leaf && (
              <p>
                Its formula is <Maths text={step.leaf} />
              </p>
            )}
            <fieldset class="row" aria-label="The clauses of P">
              {Object.values(CLAUSES).map(({ name }) => (
                <button
                  type="button"
                  class="button choice"
                  aria-disabled={left === 0}
                  aria-pressed={answer[named.length] === name}
                  onClick={() => left > 0 && asked.value && onAnswer([...named, name], true)}
                >
                  {name}
                </button>
              ))}
              {named.length > 0 && (
                <button type="button" class="link small" onClick={() => onAnswer([], false)}>
                  From the start
                </button>
              )}
            </fieldset>
          </>
        )}
      </Awaited>
    </>
  );
}
