// Sums, tables and the comparison of answers.

import { Failure } from "../../scripts/system.mjs";

/**
 * @typedef {object} Report What the benchmarks read of one of heapfold's reports.
 * @property {"valid" | "invalid" | "unknown" | "error"} verdict
 * @property {number} micros
 * @property {number} line
 * @property {string} [file] Only the command gives it.
 * @property {string} [reason]
 * @property {string} [message]
 */
/** @typedef {{ answer: "unsat" | "sat" | "unknown", micros: number }} Answer What z3 says of a script. */
/** @typedef {Report | Answer} Result */

/** @param {Result[]} results */
export const total = (results) => results.reduce((sum, { micros }) => sum + micros, 0);

/** @param {number[]} numbers */
export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/**
 * Runs `measure` several times, and gives each result its median time.
 * @template {Result} T
 * @param {number} count
 * @param {() => T[] | Promise<T[]>} measure
 * @returns {Promise<T[]>}
 */
export async function repeated(count, measure) {
  /** @type {T[][]} */
  const runs = [];
  while (runs.length < count) runs.push(await measure());
  return runs[0].map((result, index) => ({
    ...result,
    micros: median(runs.map((run) => run[index].micros)),
  }));
}

/** @param {number} micros */
export function time(micros) {
  const [scale, unit] = micros < 999.5 ? [1, "µs"] : micros < 999_500 ? [1e3, "ms"] : [1e6, "s"];
  return `${Number((micros / scale).toPrecision(3))} ${unit}`;
}

/** @param {string} title @param {(string | number)[]} header @param {(string | number)[][]} rows */
export function table(title, header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

/** A result's verdict, whichever solver gave it. @param {Result} result */
export function verdict(result) {
  if ("verdict" in result) return result.verdict;
  return result.answer === "unsat" ? "valid" : result.answer === "sat" ? "invalid" : "unknown";
}

/** @param {Result} result */
export const isDecided = (result) => verdict(result) !== "unknown";

/**
 * Throws if a result contradicts the report of heapfold at the same place.
 * @param {string} name @param {Result[]} results @param {Report[]} reports
 */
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
