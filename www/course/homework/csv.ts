/** The results as CSV (RFC 4180), with the byte order mark by which Excel knows UTF-8. */

import { type Lesson, sumOfPoints } from "../lesson.ts";
import { pointsFor, type Row } from "./results.ts";

type Cell = string | number | undefined;

/**
 * A spreadsheet runs a text that starts with one of these signs as a formula, also after spaces. Where its separator
 * is the semicolon, a text starts after each of those too.
 */
const FORMULA = /(^|;)(?=[\s"\p{Cf}]*[=+\-@＝＋－＠])/gu;

function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = value.replace(/\p{Cc}/gu, " ").replace(FORMULA, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

const csv = (rows: Cell[][]) => `\ufeff${rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;

/** A row for each student. The cell of an answer that is left open is empty. */
export function marksCsv({ exercises }: Lesson, rows: readonly Row[]): string {
  const numbers = exercises.map((_, at) => `Exercise ${at + 1}`);
  const body = rows.map(({ student, id, file, results, total, notes }) => [
    ...[student, id, file],
    ...results.map((result, at) => pointsFor(result, exercises[at])),
    ...[
      total,
      sumOfPoints(exercises),
      results.filter(({ outcome }) => outcome === "open").length,
      notes.join(" "),
    ],
  ]);
  return csv([["Name", "ID", "File", ...numbers, "Total", "Out of", "Left open", "Notes"], ...body]);
}

/** A row for each answer. */
export function answersCsv({ exercises }: Lesson, rows: readonly Row[]): string {
  const body = rows.flatMap(({ student, id, file, results }) =>
    results.map((result, at) => {
      const { outcome, answer, message } = result;
      return [
        student,
        id,
        file,
        at + 1,
        outcome,
        pointsFor(result, exercises[at]),
        answer.join("; "),
        message,
      ];
    }),
  );
  return csv([["Name", "ID", "File", "Exercise", "Outcome", "Points", "Answer", "Reason"], ...body]);
}
