/**
 * What every exercise has: the question, the mark, a hint and a solution. The way to answer depends on its kind.
 *
 * Invariant: a mark is shown only beside the answer that it was given for.
 */

import type { FunctionComponent } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { FalseFormula } from "../../explorer/verdict/FalseFormula";
import type { Mark } from "../../explorer/views";
import { Maths, Prose } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { Icon } from "../../ui/Icon";
import { useAnswer } from "../../ui/useAnswer";
import { sentence } from "../../ui/words";
import type { Exercise } from "../block";
import { asking } from "../checker";
import { Inline } from "../Markdown";
import { mark } from "../marking";
import { type Answer, pretty } from "../notation";
import { useProgress } from "../useProgress";
import { type AnswerProps, HoleAnswer, StateAnswer, VerdictAnswer } from "./answers";
import { ClauseAnswer } from "./ClauseAnswer";

const KINDS: Record<Exercise["kind"], { ask: string; Form: FunctionComponent<AnswerProps> }> = {
  decide: { ask: "Is this valid?", Form: VerdictAnswer },
  model: { ask: "Build a state that is as described.", Form: StateAnswer },
  countermodel: {
    ask: "Build a countermodel: make the left side true and the right side false.",
    Form: StateAnswer,
  },
  clause: { ask: "Which clause of P applies? Go on until you reach a leaf.", Form: ClauseAnswer },
  hole: { ask: "Fill in what is missing, so that the entailment is valid.", Form: HoleAnswer },
};

function Feedback({ mark: { right, message, evidence }, why }: { mark: Mark; why: string | undefined }) {
  return (
    <div class={`note stack tight ${right ? "tone-valid" : "tone-invalid"}`}>
      <p>
        <strong>{right ? "Correct." : "Not yet."}</strong> <Prose text={message} />
      </p>
      {evidence && <HeapPicture {...evidence} />}
      {evidence && (
        <ul class="plain stack findings">
          {evidence.failures.map(({ succedent, reason }) => (
            <FalseFormula text={succedent} reason={reason} />
          ))}
        </ul>
      )}
      {right && why && (
        <p>
          <Inline text={why} />
        </p>
      )}
    </div>
  );
}

function Solution({ exercise: { kind, solution, why } }: { exercise: Exercise }) {
  return (
    <p class="note">
      <strong>{kind === "decide" || kind === "clause" ? "Solution: " : "One solution: "}</strong>
      {solution.map((part, index) => (
        <>
          {index > 0 && "; "}
          {kind === "decide" || kind === "clause" ? (
            part.replaceAll("->", "↦")
          ) : kind === "hole" ? (
            <code>{part}</code>
          ) : (
            <Maths text={pretty(part)} />
          )}
        </>
      ))}
      . {why && <Inline text={why} />}
    </p>
  );
}

export function ExerciseCard({
  exercise,
  number,
  lesson,
}: {
  exercise: Exercise;
  number: number;
  lesson: string;
}) {
  const { question, kind, hint } = exercise;
  const progress = useProgress();
  const attempt = progress.attempts.get(question);
  const [answer, setAnswer] = useState(attempt?.answer.length ? attempt.answer : exercise.start);
  // An answer that was solved is marked afresh, which brings its explanation back.
  const [submissions, setSubmissions] = useState(attempt?.solved ? 1 : 0);
  const [help, setHelp] = useState<"hint" | "solution">();
  const marked = useAnswer(submissions > 0 ? JSON.stringify([submissions, answer]) : undefined, (signal) =>
    mark(asking(signal), exercise, answer),
  );
  // Saved before "Correct" is drawn, so that leaving at once loses nothing.
  useLayoutEffect(() => {
    if (marked.value?.right) progress.note(question, lesson, { answer, solved: true });
  }, [marked.value]);

  function onAnswer(next: Answer, submit: boolean) {
    setAnswer(next);
    setSubmissions(submit ? submissions + 1 : 0);
    if (!attempt?.solved) progress.note(question, lesson, { answer: next });
  }
  function toggle(wanted: "hint" | "solution") {
    setHelp(help === wanted ? undefined : wanted);
    if (wanted === "solution" && !attempt?.solved) progress.note(question, lesson, { sawSolution: true });
  }

  const id = useId();
  const { ask, Form } = KINDS[kind];
  return (
    <section class="block exercise card padded stack" aria-labelledby={id}>
      <div class="row spread">
        <span class="label" id={id}>
          Exercise {number}
        </span>
        {attempt?.solved && (
          <span class="tag tone-valid solved">
            <Icon name="valid" /> Solved
          </span>
        )}
      </div>
      <p>
        <Inline text={exercise.ask ?? ask} />
      </p>
      <Form {...{ exercise, answer, onAnswer }} marked={marked.value !== undefined} />
      <div class="feedback" aria-live="polite">
        {marked.value && <Feedback mark={marked.value} why={exercise.why} />}
        {marked.error !== undefined && (
          <p class="note tone-unknown">
            <strong>Not marked.</strong> <Prose text={sentence(marked.error)} />
          </p>
        )}
        {submissions > 0 && !("value" in marked || "error" in marked) && <p class="muted late">Marking…</p>}
      </div>
      <div class="row">
        {hint && (
          <button
            type="button"
            class="button quiet"
            aria-expanded={help === "hint"}
            onClick={() => toggle("hint")}
          >
            Hint
          </button>
        )}
        <button
          type="button"
          class="button quiet"
          aria-expanded={help === "solution"}
          onClick={() => toggle("solution")}
        >
          Solution
        </button>
      </div>
      {help === "hint" && hint && (
        <p class="note">
          <Inline text={hint} />
        </p>
      )}
      {help === "solution" && <Solution exercise={exercise} />}
    </section>
  );
}
