/** Puts answers, and the claims of a lesson, to the checker. The page and the build both come through here. */

import type * as Core from "../../pkg/wasm/heapfold";
import { type Block, type Demonstration, type Exercise, isExercise } from "./block.ts";
import type { Lesson } from "./lesson.ts";
import { type Answer, toDraft } from "./notation.ts";

type Name = Extract<keyof typeof Core, `course_${string}` | "explain_ruling">;

/** Calls an export of the core, and throws what it throws. */
export type Ask = <N extends Name>(
  name: N,
  ...args: Parameters<(typeof Core)[N]>
) => Promise<ReturnType<(typeof Core)[N]>>;

export function puzzleOf({ kind, subject, claims }: Demonstration | Exercise): Core.Puzzle {
  return kind === "countermodel" ? { countermodel: subject.text } : { claims };
}

/** `undefined` for an answer that is right so far, and not finished. */
export async function mark(ask: Ask, exercise: Exercise, answer: Answer): Promise<Core.Mark | undefined> {
  const { subject } = exercise;
  switch (exercise.kind) {
    case "decide":
      return ask(
        exercise.isProgram ? "course_judge_program" : "course_judge",
        subject,
        answer[0] === "valid",
      );
    case "model":
    case "countermodel":
      return (await ask("course_inspect", puzzleOf(exercise), toDraft(answer))).mark;
    case "hole":
      return ask("course_fill", subject, { answers: [...answer], allows: exercise.allows });
    case "clause":
      return (await ask("course_predict", subject, [...answer])).mark;
  }
}

async function exerciseFault(ask: Ask, exercise: Exercise): Promise<string | undefined> {
  const given = await mark(ask, exercise, exercise.solution);
  if (!given?.right) return `the solution is marked wrong. ${given?.message ?? "It stops before the leaf."}`;
  for (const answer of exercise.wrong) {
    if ((await mark(ask, exercise, answer))?.right)
      return `the wrong answer “${answer.join("; ")}” is marked right`;
  }
  if (exercise.kind !== "model" && exercise.kind !== "countermodel") return undefined;
  const first = await ask("course_inspect", puzzleOf(exercise), toDraft(exercise.start));
  return first.sound ? undefined : `the state to start from is none. ${first.mark.message}`;
}

async function fault(ask: Ask, block: Block): Promise<string | undefined> {
  if (block.kind === "broken") return block.message;
  if (isExercise(block)) return exerciseFault(ask, block);
  if (block.kind === "heap") {
    const { mark } = await ask("course_inspect", puzzleOf(block), toDraft(block.start));
    return mark.right ? undefined : mark.message;
  }
  const verdict = block.isProgram
    ? await ask("course_program_verdict", block.subject)
    : (await ask("explain_ruling", block.subject)).verdict;
  const claimed = block.verdict ?? verdict;
  return claimed === verdict ? undefined : `it is said to be ${claimed}, and the checker answers ${verdict}`;
}

export interface Fault {
  line: number;
  /** Mathematics stands between backquotes. */
  message: string;
}

/** Runs every example, solution and wrong answer of a lesson, and gives what is not as the lesson says. */
export async function audit(ask: Ask, lesson: Lesson): Promise<Fault[]> {
  const faults: Fault[] = lesson.refusal ? [{ line: 1, message: lesson.refusal }] : [];
  for (const block of lesson.blocks.values()) {
    const message = await fault(ask, block).catch((error: Error) => error.message);
    if (message !== undefined) faults.push({ line: block.line, message });
  }
  return faults;
}
