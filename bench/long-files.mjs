// How time and memory grow from 1,000 to 10,000 entailments in one file: `node bench/long-files.mjs`.

import { figures, footprintMeter } from "./footprint.mjs";

const [FEW, MANY] = [1000, 10_000];
const MOST_GROWTH = 12;

/** @param {number} n */
const valid = (n) => `Array(x${n}, x${n}+${n}) * y -> ${n} |- Ex v. y -> v * Arr2(x${n}, ${n + 1})`;
/** @param {number} n */
const invalid = (n) => `𝑥${n} ↦ ${n} ∗ Array(a, b) ⊢ Array(a, b) ∗ 𝑥${n} ↦ ${n + 1}`;
/** @param {number} n */
const broken = (n) => `x${n} -> ? |- emp`;

/**
 * For each kind of file: its entailments, what stands between them, and their verdict.
 * @type {Record<string, [(n: number) => string, string, string]>}
 */
const FILES = {
  "valid, a line each": [valid, "\n", "valid"],
  "valid, on one line": [valid, "; ", "valid"],
  "invalid, in Unicode": [invalid, "\r\n// RESULT:Invalid\r\n", "invalid"],
  "errors, a line each": [broken, "\n", "error"],
  "errors, on one line": [broken, "; ", "error"],
};

const measure = footprintMeter(5);

console.log("| entailments | build | 1,000 | 10,000 | growth of time | growth of memory |");
console.log("| --- | --- | ---: | ---: | ---: | ---: |");
for (const [name, [entailment, between, verdict]] of Object.entries(FILES)) {
  const [few, many] = [FEW, MANY].map((length) =>
    measure(Array.from({ length }, (_, n) => entailment(n)).join(between)),
  );
  for (const build of /** @type {const} */ (["native", "wasm"])) {
    const [small, large] = [few, many].map((both) => /** @type {typeof both.native} */ (both[build]));
    const right = large.reports.filter((report) => report.verdict === verdict).length;
    if (right !== MANY) throw new Error(`${name}, ${build}: only ${right} of ${MANY} are ${verdict}`);
    const growths = [large.millis / small.millis, large.bytes / small.bytes];
    if (Math.max(...growths) > MOST_GROWTH) process.exitCode = 1;
    const cells = [figures(small), figures(large), ...growths.map((by) => `${by.toFixed(1)}×`)];
    console.log(`| ${[name, build, ...cells].join(" | ")} |`);
  }
}
