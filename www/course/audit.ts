/** The check of a lesson: its examples, solutions and wrong answers go to the checker, in the editor and in the build. */

import { type Block, type Demonstration, type Exercise, type Field, isExercise } from "./block.ts";
import type { Fault, Lesson } from "./lesson.ts";
import { type Ask, inspect, mark } from "./marking.ts";
import { type Answer, toDraft } from "./notation.ts";

function at(block: Demonstration | Exercise, field: Field, message: string, nth = 0): Fault {
  return { line: block.fields.filter(({ name }) => name === field)[nth]?.line ?? block.line, message };
}

/** Wrong answers that need not be written, where the kind of exercise tells of one. */
function otherThan({ kind, solution }: Exercise): Answer[] {
  if (kind === "decide") return [[solution[0] === "valid" ? "invalid" : "valid"]];
  if (kind === "clause") return [solution.with(-1, solution.at(-1) === "EmpL" ? "EmpR" : "EmpL")];
  return kind === "prove" ? [[]] : [];
}

async function exerciseFault(ask: Ask, exercise: Exercise, isStrict: boolean): Promise<Fault | undefined> {
  const given = await mark(ask, exercise, exercise.solution);
  if (!given?.right) {
    return at(
      exercise,
      "solution",
      `the solution is marked wrong. ${given?.message ?? "It stops before the end."}`,
    );
  }
  const wrong = [...exercise.wrong, ...otherThan(exercise)];
  if (isStrict && wrong.length === 0)
    return at(exercise, "wrong", "a lesson of the course needs a “wrong:” answer");
  for (const [nth, answer] of wrong.entries()) {
    const marked = await mark(ask, exercise, answer);
    const fault = (how: string) =>
      at(exercise, "wrong", `the wrong answer “${answer.join("; ")}” ${how}`, nth);
    if (marked?.right) return fault("is marked right");
    if (isStrict && marked?.malformed) return fault(`is wrong in form alone. ${marked.message}`);
  }
  if (exercise.kind !== "model" && exercise.kind !== "countermodel") return undefined;
  const first = await inspect(ask, exercise, toDraft(exercise.start));
  if (!first.sound) return at(exercise, "start", `the state to start from is none. ${first.mark.message}`);
  return isStrict && first.mark.right
    ? at(exercise, "start", "the state to start from solves it")
    : undefined;
}

async function fault(ask: Ask, block: Block, isStrict: boolean): Promise<Fault | undefined> {
  if (block.kind === "broken") return { line: block.line, message: block.message };
  if (isExercise(block)) return block.solution.length > 0 ? exerciseFault(ask, block, isStrict) : undefined;
  if (block.kind === "heap") {
    const { mark } = await inspect(ask, block, toDraft(block.start));
    return mark.right ? undefined : { line: block.line, message: mark.message };
  }
  const verdict = block.isProgram
    ? await ask("course_program_verdict", block.subject)
    : (await ask("assertion_judgement", block.subject)).ruling.verdict;
  const claimed = block.verdict ?? (isStrict ? "nothing" : verdict);
  if (claimed === verdict) return undefined;
  return at(block, "verdict", `it is said to be ${claimed}, and the checker answers ${verdict}`);
}

/** What is not as the lesson says, by line. A strict check wants a verdict or a wrong answer in each block. */
export async function audit(ask: Ask, lesson: Lesson, isStrict = false): Promise<Fault[]> {
  const faults = [...lesson.faults];
  for (const block of lesson.blocks.values()) {
    const found = await fault(ask, block, isStrict).catch(({ message }: Error) => ({
      line: block.line,
      message,
    }));
    if (found) faults.push(found);
  }
  return faults.sort((one, other) => one.line - other.line);
}
