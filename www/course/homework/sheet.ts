/**
 * The students' copy of a lesson.
 *
 * Invariant: it has no solution, no wrong answer, no `why`, and no check that would show a solution. Each exercise
 * asks the same question as before, so the teacher's copy marks the answers.
 */

import type { Field } from "../block.ts";
import { readLesson } from "../lesson.ts";

const SOLUTIONS: readonly Field[] = ["solution", "wrong", "why"];
const CHECKS: readonly Field[] = ["allows", "entails", "means"];
const SECRETS = [...SOLUTIONS, ...CHECKS];
const INDENTED_SECRET = new RegExp(`^[>\\s]*(${SECRETS.join("|")}):`);

/** Throws if a mistake in the lesson could let a solution through. */
export function studentsCopy(text: string, isMarked: boolean): string {
  const lesson = readLesson(text);
  const [fault] = [
    ...lesson.faults,
    ...[...lesson.blocks.values()].filter((block) => block.kind === "broken"),
  ];
  if (fault) throw new Error(`Mend line ${fault.line} first: ${fault.message}`);
  if (lesson.homework) throw new Error("This is already a copy for students.");
  if (lesson.exercises.length === 0) throw new Error("This lesson has no exercise.");

  const lines: (string | undefined)[] = text.split(/\r\n?|\n/);
  for (const { line, bodyEnd, fields, kind } of lesson.exercises) {
    // The page shows the comments of a program that is to be judged, and no others.
    const isShown =
      kind === "decide" && fields.some(({ name, value }) => name === "of" && value === "program");
    const hidden = isShown ? /\s*\/\/\W*result\s*:.*/i : /\s*\/\/.*/;
    for (let at = line; at < bodyEnd; at++) lines[at] = lines[at]?.replace(hidden, "");
    for (const { name, line, last } of fields.filter(({ name }) => !SECRETS.includes(name))) {
      const at = lines.slice(line, last).findIndex((text) => INDENTED_SECRET.test(text ?? ""));
      if (at >= 0)
        throw new Error(`Mend line ${line + at + 1} first: it is indented, so it is part of “${name}”`);
    }
    const check = fields.find(({ name }) => CHECKS.includes(name));
    const margin = check && lines[check.line - 1]?.split(`${check.name}:`)[0];
    for (const { name, line, last } of fields) {
      if (name === "withheld" || SECRETS.includes(name)) lines.fill(undefined, line - 1, last);
    }
    if (check) lines[check.line - 1] = `${margin}withheld: one more check`;
  }
  const kept = lines.filter((line) => line !== undefined).join("\n");
  return `\`\`\`homework\nmarking: ${isMarked ? "on" : "off"}\n\`\`\`\n\n${kept}`;
}
