/** One lesson: its prose, with each live block in its place. */

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Whereabouts } from "../ui/Region";
import { counted, sentence } from "../ui/words";
import { type Block, isExercise } from "./block";
import { Example, returnToExample } from "./blocks/Example";
import { ExerciseCard } from "./blocks/ExerciseCard";
import { HeapExample } from "./blocks/HeapExample";
import { Printed } from "./Handout";
import { HandIn } from "./homework/HandIn";
import { type Lesson, sumOfPoints } from "./lesson";
import { lessonLink } from "./links";
import { draw, Inline, Listing } from "./Markdown";
import { solvedIn, useProgress } from "./useProgress";

interface Props {
  lesson: Lesson;
  embed: boolean;
  /** Where it stands in the course, or that it does not. */
  place: string;
}

/** Whether the lesson is laid out for paper, and if so how. */
type Paper = { withSolutions: boolean } | undefined;

/** For the heading of a page: a reader who arrives starts there, or at the example by which they left. */
export function useArrival(embed = false) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    if (returnToExample()) return;
    scrollTo(0, 0);
    // A frame that took the focus as it loaded would take the keys from the slides around it.
    if (!embed && document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, []);
  return heading;
}

function Live({
  block,
  lesson,
  embed,
  paper,
}: { block: Block; paper: Paper } & Pick<Props, "lesson" | "embed">) {
  if (block.kind === "broken") {
    return (
      <div class="note tone-unknown stack tight">
        <p>{sentence(`the block on line ${block.line} cannot be used: ${block.message}`)}</p>
        <Listing text={block.source} />
      </div>
    );
  }
  if (paper) return <Printed {...{ block, lesson }} {...paper} />;
  if (isExercise(block)) return <ExerciseCard exercise={block} lesson={lesson} />;
  return block.kind === "heap" ? <HeapExample block={block} /> : <Example block={block} embed={embed} />;
}

function Tally({ lesson }: Pick<Props, "lesson">) {
  const { isSaved } = useProgress();
  if (lesson.exercises.length === 0) return null;
  return (
    <p class="muted on-screen">
      You have solved {solvedIn(lesson)} of {lesson.exercises.length} in this lesson.
      {!isSaved &&
        " This browser does not let progress be stored: export it from the list of lessons before you leave."}
    </p>
  );
}

function Printing({
  lesson,
  paper,
  onPaper,
}: {
  lesson: Lesson;
  paper: Paper;
  onPaper: (paper: Paper) => void;
}) {
  return (
    <span class="row">
      {paper && !lesson.homework && (
        <label class="switch">
          <input
            type="checkbox"
            checked={paper.withSolutions}
            onChange={() => onPaper({ withSolutions: !paper.withSolutions })}
          />
          With solutions
        </label>
      )}
      {paper && (
        <button type="button" class="button primary" onClick={() => print()}>
          Print
        </button>
      )}
      <button
        key="switch"
        type="button"
        class="link"
        onClick={() => onPaper(paper ? undefined : { withSolutions: false })}
      >
        {paper ? "Back to the live lesson" : "Handout to print"}
      </button>
    </span>
  );
}

export function LessonPage({ lesson, embed, place }: Props) {
  const heading = useArrival(embed);
  const [paper, setPaper] = useState<Paper>();
  const { homework, exercises } = lesson;
  const body = useMemo(
    () =>
      draw(lesson.tokens, (fence) => {
        const block = lesson.blocks.get(fence);
        const key = `${homework?.isMarked} ${fence.info} ${fence.content}`;
        if (!block) return undefined;
        const where = isExercise(block)
          ? `in exercise ${exercises.indexOf(block) + 1}`
          : `from line ${block.line}`;
        return (
          <Whereabouts.Provider key={key} value={` ${where}`}>
            <Live {...{ block, lesson, embed, paper }} />
          </Whereabouts.Provider>
        );
      }),
    [lesson, embed, paper],
  );
  return (
    <article class="lesson stack">
      <div class="row spread small muted on-screen">
        <p>
          <a href={lessonLink(undefined, embed)}>All lessons</a> · {place}
        </p>
        {!embed && <Printing {...{ lesson, paper }} onPaper={setPaper} />}
      </div>
      <header class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          <Inline text={lesson.title} />
        </h1>
        <p class="lead">
          <Inline text={lesson.summary} />
        </p>
      </header>
      {lesson.refusal && <p class="note tone-unknown">{lesson.refusal}</p>}
      {homework && !paper && (
        <p class="note on-screen">
          {counted(exercises.length, "exercise")}, worth {counted(sumOfPoints(exercises), "point")}.{" "}
          {homework.isMarked ? "Check each answer as often as you like." : "Your teacher marks them later."}{" "}
          At the foot of the page, save your answers as a file to hand in.
        </p>
      )}
      {body}
      {!paper && (homework ? <HandIn lesson={lesson} /> : <Tally lesson={lesson} />)}
    </article>
  );
}
