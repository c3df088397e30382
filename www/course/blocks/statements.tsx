/** What an exercise shows of itself, on the screen and on paper: its formulas, its pictures and its solution. */

import type { Claim } from "../../explorer/views";
import { Maths } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { counted } from "../../ui/words";
import type { Exercise } from "../block";
import type { Lesson } from "../lesson";
import { Inline, Listing } from "../Markdown";
import { type Answer, pretty, splitDefinitions, toDraft, withoutComments } from "../notation";

interface Props {
  exercise: Exercise;
}

/** Points are shown where they count, or where the teacher has given some. */
export function titleOf(exercise: Exercise, { exercises, homework }: Lesson): string {
  const hasPoints = homework || exercise.fields.some(({ name }) => name === "points");
  const title = `Exercise ${exercises.indexOf(exercise) + 1}`;
  return hasPoints ? `${title} · ${counted(exercise.points, "point")}` : title;
}

/** A state as a lesson writes it. What is no state is shown as text, and the check of the lesson says why. */
export function StatePicture({ state }: { state: Answer }) {
  const draft = toDraft(state.map((entry) => entry.replace(/\bnil\b/g, "0")));
  const store = draft.store.map(([name, value]) => ({ name, value }));
  const heap = draft.heap.map(([place, contents]) => {
    const [from = "", to = from] = place.split("..").map((end) => end.trim());
    return { from, to, value: contents.replace(/[()\s]/g, "").split(",") };
  });
  const numbers = [
    ...store.map(({ value }) => value),
    ...heap.flatMap(({ from, to, value }) => [from, to, ...value]),
  ];
  if (!numbers.every((number) => /^\d{1,1000}$/.test(number))) return <code>{state.join("; ")}</code>;
  return (
    <HeapPicture
      store={store}
      heap={heap.sort((one, other) => Number(BigInt(one.from) - BigInt(other.from)))}
    />
  );
}

export function Pictures({ exercise: { pictures } }: Props) {
  if (pictures.length === 0) return null;
  return (
    <ul class="plain pictures">
      {pictures.map(({ name, state, fits }) => (
        <li class="stack tight">
          <p>
            <strong>{name}</strong>{" "}
            <span class={`tag tone-${fits ? "valid" : "invalid"}`}>{String(fits)}</span>
          </p>
          <StatePicture state={state} />
        </li>
      ))}
    </ul>
  );
}

export function Claims({ claims, verb }: { claims: Claim[]; verb: string }) {
  return (
    <ul class="plain readings">
      {claims.map(({ text, holds }) => (
        <li>
          <span class="tag">
            {verb} {String(holds)}
          </span>{" "}
          <Maths class="statement" text={pretty(text)} />
        </li>
      ))}
    </ul>
  );
}

export function Statement({ exercise }: Props) {
  const { kind, subject, isProgram, claims } = exercise;
  if (isProgram) return <Listing text={kind === "decide" ? subject.text : withoutComments(subject.text)} />;
  const [definitions, rest] = splitDefinitions(withoutComments(subject.text));
  return (
    <>
      {definitions && <Listing text={definitions} />}
      {rest && <Maths class="statement" text={pretty(rest)} />}
      {claims.length > 0 && <Claims claims={claims} verb="make" />}
      <Pictures exercise={exercise} />
    </>
  );
}

export function Solution({ exercise: { kind, solution, why } }: Props) {
  const isWords = kind === "decide" || kind === "clause";
  const isState = kind === "model" || kind === "countermodel";
  return (
    <p class="note">
      <strong>{isWords ? "Solution: " : "One solution: "}</strong>
      {solution.map((part, index) => (
        <>
          {index > 0 && "; "}
          {isWords ? (
            part.replaceAll("->", "↦")
          ) : isState ? (
            <Maths text={pretty(part)} />
          ) : (
            <code>{part}</code>
          )}
        </>
      ))}
      . {why && <Inline text={why} />}
    </p>
  );
}
