/**
 * Marks a class. Each different answer goes to the checker once.
 *
 * Invariant: a point is given only on the checker's word, against the teacher's copy of the exercise. What the
 * checker does not decide is left open, and is neither right nor wrong.
 */

import type { Exercise } from "../block.ts";
import { type Lesson, sumOfPoints } from "../lesson.ts";
import { type Ask, mark } from "../marking.ts";
import type { Answer } from "../notation.ts";
import type { Accepted } from "./collecting.ts";

export interface Result {
  outcome: "right" | "wrong" | "blank" | "open";
  answer: Answer;
  /** Mathematics stands between backquotes. */
  message: string;
}

export interface Row extends Pick<Accepted, "file" | "student" | "id" | "notes"> {
  /** One for each exercise. */
  results: Result[];
  total: number;
}

export interface Options {
  /** The time limit for each answer. */
  seconds: number;
  /** Marking ends with an error soon after this is aborted. */
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

const MISSING =
  "The file lacks this exercise: it was changed after the sheet was handed out, or the file was edited.";

async function marked(ask: Ask, exercise: Exercise, answer: Answer): Promise<Result> {
  try {
    const { right = false, message = "It stops before the end." } = (await mark(ask, exercise, answer)) ?? {};
    // A table has no room for the picture.
    const alone = message
      .replace(/, as this state shows| Here is a state[^.]*\./, "")
      .replace("this state", "some state");
    return { outcome: right ? "right" : "wrong", answer, message: alone };
  } catch (error) {
    return { outcome: "open", answer, message: (error as Error).message };
  }
}

/** Each of `asks` is a worker of its own. */
export async function markClass(
  asks: readonly Ask[],
  { exercises }: Lesson,
  papers: readonly Accepted[],
  { seconds, signal, onProgress }: Options,
): Promise<Row[]> {
  const jobs = new Map<string, { exercise: Exercise; result: Result }>();
  const rows = papers.map(({ answers, file, student, id, notes }) => {
    const results = exercises.map((exercise, at): Result => {
      const answer = answers.get(exercise.question);
      if (!answer) return { outcome: "open", answer: [], message: MISSING };
      if (answer.join("").trim() === "") return { outcome: "blank", answer: [], message: "No answer." };
      const key = JSON.stringify([at, answer]);
      const job = jobs.get(key) ?? { exercise, result: { outcome: "open", answer, message: "" } };
      jobs.set(key, job);
      return job.result;
    });
    return { file, student, id, notes, results };
  });

  let done = 0;
  const queue = jobs.values();
  async function work(ask: Ask) {
    for (const { exercise, result } of queue) {
      signal?.throwIfAborted();
      const timed = { ...exercise, subject: { ...exercise.subject, seconds } };
      Object.assign(result, await marked(ask, timed, result.answer));
      onProgress?.(++done, jobs.size);
    }
  }
  await Promise.all(asks.map(work));
  signal?.throwIfAborted();
  return rows.map((row) => ({
    ...row,
    total: sumOfPoints(exercises.filter((_, at) => row.results[at]?.outcome === "right")),
  }));
}

/** The wrong answers to one exercise, the commonest first. Spaces make no difference. */
export function commonestWrong(rows: readonly Row[], exercise: number): (Result & { count: number })[] {
  const groups = new Map<string, Result & { count: number }>();
  for (const result of rows.flatMap(({ results }) => results[exercise] ?? [])) {
    if (result.outcome !== "wrong") continue;
    const key = result.answer.join(";").replace(/\s/g, "");
    const group = groups.get(key) ?? { ...result, count: 0 };
    groups.set(key, { ...group, count: group.count + 1 });
  }
  return [...groups.values()].sort((one, other) => other.count - one.count);
}

/** `undefined` while it is the teacher's to decide. */
export const pointsFor = ({ outcome }: Result, exercise: Exercise | undefined): number | undefined =>
  outcome === "open" ? undefined : outcome === "right" ? exercise?.points : 0;
