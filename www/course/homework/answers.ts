/**
 * The file that a student hands in. It holds answers, and no mark: whatever else it says is never read.
 *
 * Every later release reads format 1. Fields may be added to it; any other change takes a new number.
 */

import { parsed } from "../../state/storage.ts";
import type { Answer } from "../notation.ts";

const FORMAT = 1;

export const MOST_ANSWER_BYTES = 256 << 10;
export const MOST_NAME_CHARACTERS = 100;

export interface Submission {
  /** The title of the lesson. */
  sheet: string;
  student: string;
  /** A student number or an address, if they gave one. */
  id: string;
  /** By `Exercise.question`. It has every exercise of the sheet, and an empty answer for one that was left out. */
  answers: ReadonlyMap<string, Answer>;
}

export function writeAnswers({ answers, ...who }: Submission): string {
  const listed = [...answers].map(([question, answer]) => ({ question, answer }));
  return `${JSON.stringify({ heapfold: "answers", format: FORMAT, ...who, answers: listed }, null, 1)}\n`;
}

const isText = (value: unknown) => typeof value === "string";

function isEntry(value: unknown): value is { question: string; answer: Answer } {
  const { question, answer } = (value ?? {}) as Record<string, unknown>;
  return isText(question) && Array.isArray(answer) && answer.every(isText);
}

/** One line, without the invisible characters that could turn a table around or make two names look like one. */
const tidied = (name: string) =>
  name
    .replace(/[\p{Cc}\s\u200b\u202a-\u202e\u2066-\u2069]+/gu, " ")
    .trim()
    .slice(0, MOST_NAME_CHARACTERS);

/** The submission in a text, or a sentence that says why it holds none. */
export function readAnswers(text: string): Submission | string {
  const file = parsed(text);
  const {
    heapfold,
    format,
    sheet,
    student,
    id = "",
    answers,
    exercises,
  } = (file ?? {}) as Record<string, unknown>;
  if (exercises)
    return "It is a file of progress, and not of answers. The student has to use “Save my answers”.";
  if (file === undefined && text.includes('"heapfold"')) return "It is damaged or cut short.";
  if (heapfold !== "answers") return "It is not a file of answers from heapfold.";
  if (typeof format === "number" && format > FORMAT) return "It comes from a later version of heapfold.";
  const isWhole =
    format === FORMAT && isText(sheet) && isText(student) && isText(id) && Array.isArray(answers);
  if (!isWhole || !answers.every(isEntry)) return "It is damaged: a part is missing, or has been edited.";
  const byQuestion = new Map(answers.map(({ question, answer }) => [question, answer]));
  if (byQuestion.size < answers.length) return "It is damaged: it answers one exercise twice.";
  return { sheet, student: tidied(student), id: tidied(id), answers: byQuestion };
}
