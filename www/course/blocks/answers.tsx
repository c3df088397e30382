/** The ways to answer with a verdict, a state, or what fills each hole. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Maths } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import type { Exercise } from "../block";
import { Listing } from "../Markdown";
import { puzzleOf } from "../marking";
import { type Answer, fromDraft, pretty, toDraft, withoutComments } from "../notation";
import { HeapEditor, useInspection } from "./HeapEditor";

export interface AnswerProps {
  exercise: Exercise;
  answer: Answer;
  /** Whether the answer has a mark. */
  marked: boolean;
  onAnswer: (answer: Answer, submit: boolean) => void;
}

export function Statement({ exercise: { subject, isProgram, claims } }: Pick<AnswerProps, "exercise">) {
  if (isProgram) return <Listing text={subject.text} />;
  if (claims.length === 0) return <Maths class="statement" text={pretty(withoutComments(subject.text))} />;
  return (
    <ul class="plain readings">
      {claims.map(({ text, holds }) => (
        <li>
          <span class="tag">make {String(holds)}</span> <Maths class="statement" text={pretty(text)} />
        </li>
      ))}
    </ul>
  );
}

/** Enter in any field checks, as the button does. */
function Checked({
  onCheck,
  note,
  children,
}: {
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
      <div class="checking">
        <button type="submit" class="button primary">
          Check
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

export function StateAnswer({ exercise, answer, marked, onAnswer }: AnswerProps) {
  const [draft, setDraft] = useState(() => toDraft(answer));
  const asked = useInspection(puzzleOf(exercise), draft);
  const hasArray = /arr/i.test(exercise.question);
  const note = hasArray && (
    <>
      An address such as <code>1..9</code> makes a run of equal cells.
    </>
  );
  function onDraft(next: typeof draft) {
    setDraft(next);
    onAnswer(fromDraft(next), false);
  }
  return (
    <Checked onCheck={() => onAnswer(fromDraft(draft), true)} note={note}>
      <Statement exercise={exercise} />
      <Awaited asked={asked}>
        {(inspection) => <HeapEditor {...{ draft, onDraft, inspection }} blames={marked} />}
      </Awaited>
    </Checked>
  );
}

/** An array that opens right before a hole, and stays on its line. */
const OPENING = /\w+\($/;

export function HoleAnswer({ exercise, answer, onAnswer }: AnswerProps) {
  const parts = pretty(withoutComments(exercise.subject.text)).split("?");
  const fillings = parts.slice(1).map((_, index) => answer[index] ?? "");
  const note = (
    <>
      Type as in the examples: <code>{"& | -> * != <="}</code>
    </>
  );
  return (
    <Checked onCheck={() => onAnswer(fillings, true)} note={note}>
      <p class="holes">
        {fillings.map((filling, index) => (
          <>
            <Maths class="statement" text={parts[index]?.replace(OPENING, "") ?? ""} />
            <span class="hole">
              <Maths class="statement" text={parts[index]?.match(OPENING)?.[0] ?? ""} />
              <input
                class="field"
                aria-label={fillings.length === 1 ? "The hole" : `Hole ${index + 1}`}
                placeholder="?"
                autocomplete="off"
                autocapitalize="off"
                // In lower case it would set the boolean property, which any string turns on.
                autoCorrect="off"
                spellcheck={false}
                style={{ width: `${Math.max(7, filling.length + 3)}ch` }}
                value={filling}
                onInput={(event) => onAnswer(fillings.with(index, event.currentTarget.value), false)}
              />
            </span>
          </>
        ))}
        <Maths class="statement" text={parts.at(-1) ?? ""} />
      </p>
    </Checked>
  );
}
