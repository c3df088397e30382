/** The ways to answer with a verdict or a state, and what all ways share. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Awaited } from "../../ui/Awaited";
import type { Exercise } from "../block";
import { type Answer, fromDraft, toDraft } from "../notation";
import { HeapEditor, useInspection } from "./HeapEditor";
import { Statement } from "./statements";

export interface AnswerProps {
  exercise: Exercise;
  answer: Answer;
  /** Whether the answer has a mark. */
  marked: boolean;
  /** Whether the student is not to be told what is right. */
  isSilent: boolean;
  onAnswer: (answer: Answer, submit: boolean) => void;
}

/** Enter in any field checks, as the button does. */
export function Checked({
  isSilent,
  onCheck,
  note,
  children,
}: {
  isSilent: boolean;
  onCheck: () => void;
  note: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onCheck();
      }}
    >
      {children}
      <div class="checking on-screen">
        <button type="submit" class="button primary">
          {isSilent ? "Keep this answer" : "Check"}
        </button>
        <span class="small muted">{note}</span>
      </div>
    </form>
  );
}

export function VerdictAnswer({ exercise, answer, onAnswer }: AnswerProps) {
  return (
    <>
      <Statement exercise={exercise} />
      <div class="row">
        {["Valid", "Invalid"].map((label) => (
          <button
            type="button"
            class="button choice"
            aria-pressed={answer[0] === label.toLowerCase()}
            onClick={() => onAnswer([label.toLowerCase()], true)}
          >
            {label}
          </button>
        ))}
      </div>
    </>
  );
}

export function StateAnswer({ exercise, answer, marked, onAnswer, isSilent }: AnswerProps) {
  // Spaces are lost in an answer, so the fields keep their own text for as long as it makes that answer.
  const [typed, setTyped] = useState<ReturnType<typeof toDraft>>();
  const draft = typed && String(fromDraft(typed)) === String(answer) ? typed : toDraft(answer);
  const asked = useInspection(exercise, draft);
  const hasArray = /arr/i.test(exercise.question);
  const note = hasArray && (
    <>
      An address such as <code>1..9</code> makes a run of equal cells.
    </>
  );
  function onDraft(next: typeof draft) {
    setTyped(next);
    onAnswer(fromDraft(next), false);
  }
  return (
    <Checked onCheck={() => onAnswer(fromDraft(draft), true)} note={note} isSilent={isSilent}>
      <Statement exercise={exercise} />
      <Awaited asked={asked}>
        {(inspection) => <HeapEditor {...{ draft, onDraft, inspection }} blames={marked} />}
      </Awaited>
    </Checked>
  );
}
