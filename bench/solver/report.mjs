// Sums, tables and the comparison of answers.

import { Failure } from "../../scripts/system.mjs";

export const total = (results) => results.reduce((sum, { micros }) => sum + micros, 0);

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Runs `measure` several times, and gives each result its median time. */
export async function repeated(count, measure) {
  const runs = [];
  while (runs.length < count) runs.push(await measure());
  return runs[0].map((result, index) => ({
    ...result,
    micros: median(runs.map((run) => run[index].micros)),
  }));
}

export function time(micros) {
  const [scale, unit] = micros < 999.5 ? [1, "µs"] : micros < 999_500 ? [1e3, "ms"] : [1e6, "s"];
  return `${Number((micros / scale).toPrecision(3))} ${unit}`;
}

export function table(title, header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

/** A result's verdict, whichever solver gave it. */
export function verdict(result) {
  return result.verdict ?? { unsat: "valid", sat: "invalid" }[result.answer] ?? "unknown";
}

export const isDecided = (result) => verdict(result) !== "unknown";

/** Throws if a result contradicts the report of heapfold at the same place. */
export function requireAgreement(name, results, reports) {
  if (results.length !== reports.length)
    throw new Failure(`${name} gave ${results.length} answers, not ${reports.length}`);
  results.forEach((result, index) => {
    const report = reports[index];
    if (isDecided(result) && isDecided(report) && verdict(result) !== verdict(report)) {
      throw new Failure(
        `${name} says ${verdict(result)} for ${report.file}:${report.line}, and heapfold ${report.verdict}`,
      );
    }
  });
}
