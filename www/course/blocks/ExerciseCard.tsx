/**
 * What every exercise has: the question, the mark, a hint and a solution. The way to answer depends on its kind.
 *
 * Invariant: a mark is shown only beside the answer that it was given for. In homework that is not marked as the
 * student works, nothing is shown but that an answer cannot be read.
 */

import type { FunctionComponent } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { Prose } from "../../math/Maths";
import { Icon } from "../../ui/Icon";
import { useAnswer } from "../../ui/useAnswer";
import { sentence } from "../../ui/words";
import type { Exercise } from "../block";
import { asking } from "../checker";
import type { Lesson } from "../lesson";
import { Inline } from "../Markdown";
import { mark } from "../marking";
import type { Answer } from "../notation";
import { homeworkAnswers, progress } from "../progress";
import { keyOf, useProgress } from "../useProgress";
import { type AnswerProps, StateAnswer, VerdictAnswer } from "./answers";
import { ClauseAnswer } from "./ClauseAnswer";
import { Feedback } from "./Feedback";
import { CodeAnswer, DescriptionAnswer, HoleAnswer, LawAnswer } from "./formulas";
import { askOf } from "./kinds";
import { ProofAnswer } from "./ProofAnswer";
import { Solution, titleOf } from "./statements";

const FORMS: Record<Exercise["kind"], FunctionComponent<AnswerProps>> = {
  decide: VerdictAnswer,
  model: StateAnswer,
  countermodel: StateAnswer,
  clause: ClauseAnswer,
  hole: HoleAnswer,
  frame: HoleAnswer,
  precondition: CodeAnswer,
  postcondition: CodeAnswer,
  invariant: CodeAnswer,
  outline: CodeAnswer,
  define: CodeAnswer,
  describe: DescriptionAnswer,
  refute: LawAnswer,
  prove: ProofAnswer,
};

export function ExerciseCard({ exercise, lesson }: { exercise: Exercise; lesson: Lesson }) {
  const { kind, hint, solution } = exercise;
  const { homework, title } = lesson;
  const [store, key] = [useProgress(homework ? homeworkAnswers : progress), keyOf(lesson, exercise.question)];
  const attempt = store.attempts.get(key);
  // What is tried after an exercise is solved is not stored. Homework hands in the stored answer, so it shows that.
  const [tried, setTried] = useState<Answer>();
  const answer = (!homework && tried) || (attempt?.answer.length ? attempt.answer : exercise.start);
  // An answer that was solved is marked afresh, which brings its explanation back.
  const [submitted, setSubmitted] = useState(attempt?.solved ? { answer, count: 1 } : undefined);
  const isSubmitted = JSON.stringify(submitted?.answer) === JSON.stringify(answer);
  const [help, setHelp] = useState<"hint" | "solution">();
  const marked = useAnswer(isSubmitted ? JSON.stringify(submitted) : undefined, (signal) =>
    mark(asking(signal), exercise, answer),
  );
  // Saved before "Correct" is drawn, so that leaving at once loses nothing.
  useLayoutEffect(() => {
    if (marked.value?.right && !homework) store.note(key, title, { answer, solved: true });
  }, [marked.value]);

  function onAnswer(next: Answer, submit: boolean) {
    setTried(next);
    setSubmitted(submit ? { answer: next, count: (submitted?.count ?? 0) + 1 } : undefined);
    if (!attempt?.solved) store.note(key, title, { answer: next });
  }
  function toggle(wanted: "hint" | "solution") {
    setHelp(help === wanted ? undefined : wanted);
    if (wanted === "solution" && !attempt?.solved) store.note(key, title, { sawSolution: true });
  }
  const helper = (wanted: "hint" | "solution", label: string) => (
    <button type="button" class="button quiet" aria-expanded={help === wanted} onClick={() => toggle(wanted)}>
      {label}
    </button>
  );

  const id = useId();
  const Form = FORMS[kind];
  const isSilent = homework?.isMarked === false;
  const isDone = "value" in marked || "error" in marked;
  const shown = isSilent && !marked.value?.malformed ? undefined : marked.value;
  return (
    <section class="block exercise card padded stack" aria-labelledby={id}>
      <div class="row spread">
        <span class="label" id={id}>
          {titleOf(exercise, lesson)}
        </span>
        {attempt?.solved && (
          <span class="tag tone-valid solved">
            <Icon name="valid" /> Solved
          </span>
        )}
        {homework && attempt?.answer.join("").trim() && <span class="tag">Answered</span>}
      </div>
      <p>
        <Inline text={askOf(exercise)} />
      </p>
      <Form {...{ exercise, answer, onAnswer, isSilent }} marked={shown !== undefined} />
      <div class="feedback" aria-live="polite">
        {shown && <Feedback exercise={exercise} mark={shown} />}
        {isSilent && isDone && !shown && <p class="note">Your answer is kept. Your teacher will mark it.</p>}
        {!isSilent && marked.error !== undefined && (
          <p class="note tone-unknown">
            <strong>Not marked.</strong> <Prose text={sentence(marked.error)} />
          </p>
        )}
        {isSubmitted && !isDone && <p class="muted late">{isSilent ? "Reading…" : "Marking…"}</p>}
      </div>
      {(hint || solution.length > 0) && (
        <div class="row on-screen">
          {hint && helper("hint", "Hint")}
          {solution.length > 0 && helper("solution", "Solution")}
        </div>
      )}
      {help === "hint" && hint && (
        <p class="note">
          <Inline text={hint} />
        </p>
      )}
      {help === "solution" && <Solution exercise={exercise} />}
    </section>
  );
}
