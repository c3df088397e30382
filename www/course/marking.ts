/** Puts one answer to the checker. A student's page, a teacher's, the command and the build all come through here. */

import type * as Core from "../../pkg/wasm/heapfold";
import type { Demonstration, Exercise } from "./block.ts";
import { type Answer, headOf, toDraft, toInstances, withoutComments } from "./notation.ts";

type Name = Extract<keyof typeof Core, `course_${string}` | "assertion_judgement">;

/** Calls an export of the core, and throws what it throws. */
export type Ask = <N extends Name>(
  name: N,
  ...args: Parameters<(typeof Core)[N]>
) => Promise<ReturnType<(typeof Core)[N]>>;

export function inspect(ask: Ask, { kind, subject, claims }: Demonstration | Exercise, draft: Core.Draft) {
  const definitions = withoutComments(subject.text);
  const puzzle: Core.Puzzle =
    kind === "countermodel"
      ? { countermodel: subject.text }
      : { claims: claims.map(({ text, holds }) => ({ text: `${definitions}\n${text}`.trim(), holds })) };
  return ask("course_inspect", subject, puzzle, draft);
}

/** `undefined` for a series of steps that has not come to its end. The answer may be any strings at all. */
export async function mark(ask: Ask, exercise: Exercise, answer: Answer): Promise<Core.Mark | undefined> {
  const { kind, subject, allows, entails, means, isPure: pure } = exercise;
  const answers = [...answer];
  switch (kind) {
    case "decide":
      if (!/^(in)?valid$/.test(answer.join())) {
        return { right: false, malformed: true, message: "The answer is “valid” or “invalid”." };
      }
      return ask(
        exercise.isProgram ? "course_judge_program" : "course_judge",
        subject,
        answer[0] === "valid",
      );
    case "model":
    case "countermodel":
      return (await inspect(ask, exercise, toDraft(answer))).mark;
    case "clause":
      return (await ask("course_predict", subject, answers)).mark;
    case "hole":
    case "frame":
      return ask(kind === "hole" ? "course_fill" : "course_frame", subject, {
        answers,
        allows,
        entails,
        pure,
      });
    case "precondition":
    case "postcondition":
    case "invariant":
    case "outline":
      return ask("course_complete", subject, { answers, allows, entails }, kind === "outline");
    case "describe":
    case "define": {
      const pictures = exercise.pictures.map((picture) => ({ ...picture, state: toDraft(picture.state) }));
      const formula = kind === "define" ? headOf(subject.text) : "?";
      return ask("course_describe", subject, { answers, formula, pictures, means });
    }
    case "prove":
      return (await ask("course_is_proved", subject, answers))
        ? { right: true, malformed: false, message: "Every goal is closed." }
        : undefined;
    case "refute": {
      const instances = toInstances(answer);
      return ask("course_refute", subject, [...instances.keys()], [...instances.values()]);
    }
  }
}
