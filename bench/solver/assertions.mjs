// Assertions with every connective: heapfold beside cvc5's separation logic, and how time grows.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE, Failure } from "../../scripts/system.mjs";
import { installCvc5, python } from "./peers.mjs";
import { check, checkInWasm } from "./product.mjs";
import { isDecided, repeated, table, time, total, verdict } from "./report.mjs";

/** @import { Answer, Report, Result } from "./report.mjs" */

const SECONDS = 10;

/** @param {number} count @param {(k: number) => string} item */
const list = (count, item) => Array.from({ length: count }, (_, k) => item(k));
/** @param {number} count */
const cells = (count) => list(count, (k) => `x${k} -> ${k}`);
/** @param {string[]} parts */
const star = (parts) => parts.join(" * ");
/** @param {string[]} lefts @param {string} right */
const wands = (lefts, right) => lefts.reduceRight((inner, left) => `(${left} -* ${inner})`, right);

/** Each of them is valid. @type {Record<string, (count: number) => string>} */
const BY_CELLS = {
  "forget a cell": (n) => `${star(cells(n))} |- ${star(cells(n).slice(1).reverse())} * true`,
  "and to star": (n) =>
    `${cells(n)
      .map((cell) => `(${cell} * true)`)
      .join(" & ")} |- ${star(cells(n))} * true`,
  "update under a wand": (n) =>
    `${star(cells(n))} |- x0 -> 0 * (x0 -> 9 -* x0 -> 9 * ${star(cells(n).slice(1))})`,
  "modus ponens": (n) => `${star(cells(n))} * (${star(cells(n))} -* y -> 1 * !emp) |- y -> 1 * true`,
  "every cell is small": (n) => `${star(cells(n))} |- All a, v. (a -> v * true => v < ${n})`,
};

/** @type {Record<string, (depth: number) => string>} */
const BY_WANDS = {
  "curry cells": (n) => `emp |- ${wands(cells(n), star(cells(n)))}`,
  "update in turn": (n) => {
    const update = (/** @type {string} */ inner, /** @type {number} */ k) =>
      `x -> ${k} * (x -> ${k + 1} -* ${inner})`;
    return `x -> 0 |- ${list(n, String).map(Number).reduceRight(update, `x -> ${n}`)}`;
  },
  "add any heaps": (n) =>
    `x -> 1 |- ${wands(
      list(n, () => "!emp"),
      "x -> 1 * !emp",
    )}`,
  "nest on the left": (n) => {
    const twice = (/** @type {string} */ inner) => `((${inner} -* y -> 2 * true) -* y -> 2 * true)`;
    return `x -> 1 |- ${list(Math.ceil(n / 2), String).reduce(twice, "x -> 1")}`;
  },
};

/** cvc5's answers, with `null` for what it cannot express. @param {string[]} entailments */
function cvc5(entailments) {
  return /** @type {(Answer | null)[]} */ (python("cvc5_native.py", { entailments, seconds: SECONDS }));
}

/** @param {Result[]} results */
const slowest = (results) => time(Math.max(...results.map(({ micros }) => micros)));

/** @param {string} file Each entailment has one line. */
async function beside(file) {
  const lines = readFileSync(file, "utf8").split("\n");
  const [native, wasm] = [
    await repeated(3, () => check([file])),
    await repeated(3, () => checkInWasm([file])),
  ];
  const expected = native.map(({ line }) => (lines[line - 2].includes("RESULT:Valid") ? "valid" : "invalid"));
  if (![native, wasm].every((reports) => reports.every((report, k) => report.verdict === expected[k]))) {
    throw new Failure(`a verdict on ${file} is not the expected one`);
  }
  const answers = cvc5(native.map(({ line }) => lines[line - 1]));
  const right = answers.flatMap((answer, k) =>
    answer && verdict(answer) === expected[k] ? [{ answer, k }] : [],
  );
  const peer = right.map(({ answer }) => answer);
  /** @param {string} name @param {Report[]} all */
  const row = (name, all) => {
    const shared = right.map(({ k }) => all[k]);
    return [
      name,
      time(total(shared)),
      `${(total(peer) / total(shared)).toFixed(1)}×`,
      time(total(all)),
      slowest(all),
    ];
  };
  table(
    `Of ${native.length} entailments cvc5 can express ${answers.filter(Boolean).length}, and gets ${right.length} right`,
    ["solver", `those ${right.length}`, "speed", `all ${native.length}`, "slowest"],
    [
      row("heapfold", native),
      row("heapfold in wasm", wasm),
      ["cvc5", time(total(peer)), "1×", "", slowest(peer)],
    ],
  );
}

/** @param {string} title @param {Record<string, (size: number) => string>} families @param {number[]} sizes */
function growth(title, families, sizes) {
  const file = join(CACHE, "assertions.sli");
  /** @param {Result | null} result */
  const cell = (result) => {
    if (!result) return "cannot express";
    return !isDecided(result) ? "no answer" : verdict(result) === "valid" ? time(result.micros) : "wrong";
  };
  mkdirSync(CACHE, { recursive: true });
  const rows = Object.entries(families).flatMap(([name, entailment]) => {
    const texts = sizes.map(entailment);
    writeFileSync(file, texts.join("\n"));
    const reports = check([file]);
    if (reports.some((report) => report.verdict === "invalid"))
      throw new Failure(`"${name}" is called invalid`);
    return [
      [name, "heapfold", ...reports.map(cell)],
      ["", "cvc5", ...cvc5(texts).map(cell)],
    ];
  });
  table(title, ["family", "solver", ...sizes], rows);
}

/** @param {string} file */
export async function assertions(file) {
  console.log(`\ncvc5 ${installCvc5()}, with ${SECONDS} s for each entailment`);
  await beside(file);
  growth("Time by the number of cells", BY_CELLS, [2, 4, 8, 16, 32]);
  growth("Time by the number of nested wands", BY_WANDS, [2, 4, 8, 16]);
}
