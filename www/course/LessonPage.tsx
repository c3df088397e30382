/** One lesson: its prose, with each live block in its place. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { sentence } from "../ui/words";
import { type Block, isExercise } from "./block";
import { Example, returnToExample } from "./blocks/Example";
import { ExerciseCard } from "./blocks/ExerciseCard";
import { HeapExample } from "./blocks/HeapExample";
import type { Lesson } from "./lesson";
import { lessonLink } from "./links";
import { draw, Inline, Listing } from "./Markdown";
import { solvedIn, useProgress } from "./useProgress";

interface Props {
  lesson: Lesson;
  embed: boolean;
  /** Where it stands in the course, or that it does not. */
  place: string;
  /** What stands above the title. */
  children?: ComponentChildren;
}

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

function Live({ block, lesson, embed }: { block: Block } & Pick<Props, "lesson" | "embed">) {
  if (isExercise(block)) {
    return (
      <ExerciseCard exercise={block} number={lesson.exercises.indexOf(block) + 1} lesson={lesson.title} />
    );
  }
  if (block.kind === "broken") {
    return (
      <div class="note tone-unknown stack tight">
        <p>{sentence(`the block on line ${block.line} cannot be used: ${block.message}`)}</p>
        <Listing text={block.source} />
      </div>
    );
  }
  return block.kind === "heap" ? <HeapExample block={block} /> : <Example block={block} embed={embed} />;
}

function Tally({ lesson }: Pick<Props, "lesson">) {
  const { isSaved } = useProgress();
  if (lesson.exercises.length === 0) return null;
  return (
    <p class="muted">
      You have solved {solvedIn(lesson)} of {lesson.exercises.length} in this lesson.
      {!isSaved &&
        " This browser does not let progress be stored: export it from the list of lessons before you leave."}
    </p>
  );
}

export function LessonPage({ lesson, embed, place, children }: Props) {
  const heading = useArrival(embed);
  const body = useMemo(
    () =>
      draw(lesson.tokens, (fence) => {
        const block = lesson.blocks.get(fence);
        return block && <Live key={`${fence.info} ${fence.content}`} {...{ block, lesson, embed }} />;
      }),
    [lesson, embed],
  );
  return (
    <article class="lesson stack">
      <p class="small muted">
        <a href={lessonLink(undefined, embed)}>All lessons</a> · {place}
      </p>
      {children}
      <header class="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          <Inline text={lesson.title} />
        </h1>
        <p class="lead">
          <Inline text={lesson.summary} />
        </p>
      </header>
      {lesson.refusal && <p class="note tone-unknown">{lesson.refusal}</p>}
      {body}
      <Tally lesson={lesson} />
    </article>
  );
}
