// Time against size on families of entailments, in files named NAME-SIZE.sli, beside native z3.

import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { nativeZ3, onScripts } from "./peers.mjs";
import { plot, SOLVERS } from "./plot.mjs";
import { check, scripts } from "./product.mjs";
import { isDecided, repeated, requireAgreement, table, time } from "./report.mjs";

/** @import { Point } from "./plot.mjs" */
/** @import { Report, Result } from "./report.mjs" */

const SECONDS = 10;

/** The time of the slowest entailment, or `undefined` if one is undecided. @param {Result[]} results */
function slowest(results) {
  return results.every(isDecided) ? Math.max(...results.map(({ micros }) => micros)) : undefined;
}

/** z3's better result of two set-ups, for each entailment. @param {string} file @param {Report[]} reports */
async function z3(file, reports) {
  const direct = scripts([file], ["--method", "direct"]);
  const first = await onScripts(direct, (some) => nativeZ3(some, "default", SECONDS));
  const second = await onScripts(direct, (some) => nativeZ3(some, "smt", SECONDS));
  for (const results of [first, second]) requireAgreement("z3", results, reports);
  return first.map(
    (one, index) => [one, second[index]].filter(isDecided).sort((a, b) => a.micros - b.micros)[0] ?? one,
  );
}

/** @param {string[]} files @param {string} [picture] */
export async function families(files, picture) {
  /** @type {Point[]} */
  const points = [];
  for (const file of files) {
    const [, family, size] = basename(file).match(/^(.*)-(\d+)\.sli$/) ?? [];
    if (!family) continue;
    const reports = await repeated(3, () => check([file]));
    // Once z3 has run out of time in a family, the larger sizes are not tried.
    const isLost = points.some(
      (point) => point.family === family && point.size < Number(size) && point.z3 === undefined,
    );
    points.push({
      family,
      size: Number(size),
      heapfold: slowest(reports),
      z3: isLost ? undefined : slowest(await z3(file, reports)),
    });
  }
  const names = [...new Set(points.map(({ family }) => family))];
  const sizes = [...new Set(points.map(({ size }) => size))].sort((a, b) => a - b);
  const rows = names.flatMap((name) =>
    SOLVERS.map((solver) => {
      /** @param {number} size */
      const cell = (size) => points.find((point) => point.family === name && point.size === size)?.[solver];
      return [name, solver, ...sizes.map(cell).map((micros) => (micros === undefined ? "–" : time(micros)))];
    }),
  );
  table(
    `The slowest entailment of each size (–: no answer in ${SECONDS} s, here or at a smaller size)`,
    ["family", "solver", ...sizes],
    rows,
  );
  if (picture) writeFileSync(picture, plot(names, sizes, points));
}
