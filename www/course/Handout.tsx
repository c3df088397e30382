/** A live block as it stands on paper. */

import { Maths } from "../math/Maths";
import { type Demonstration, type Exercise, isExercise } from "./block";
import { askOf } from "./blocks/kinds";
import { Claims, Solution, Statement, StatePicture, titleOf } from "./blocks/statements";
import type { Lesson } from "./lesson";
import { Inline, Listing } from "./Markdown";
import { pretty } from "./notation";

interface Props {
  block: Demonstration | Exercise;
  lesson: Lesson;
  withSolutions: boolean;
}

export function Printed({ block, lesson, withSolutions }: Props) {
  if (isExercise(block)) {
    return (
      <div class="block exercise card padded stack">
        <span class="label">{titleOf(block, lesson)}</span>
        <p>
          <Inline text={askOf(block)} />
        </p>
        <Statement exercise={block} />
        {block.start.length > 0 && <StatePicture state={block.start} />}
        {withSolutions ? <Solution exercise={block} /> : <div class={`answer-room for-${block.kind}`} />}
      </div>
    );
  }
  if (block.kind === "heap") {
    return (
      <div class="block card padded stack">
        {block.subject.text && <Listing text={block.subject.text} />}
        <StatePicture state={block.start} />
        <Claims claims={block.claims} verb="" />
      </div>
    );
  }
  const { text } = block.subject;
  return (
    <div class="block card padded stack tight">
      {block.isProgram || /^pred |\/\//m.test(text) ? (
        <Listing text={text} />
      ) : (
        <Maths class="statement" text={pretty(text)} />
      )}
      {block.verdict && <p class="small muted">The checker answers: {block.verdict}.</p>}
    </div>
  );
}
