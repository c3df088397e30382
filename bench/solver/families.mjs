// Time against size on families of entailments, in files named NAME-SIZE.sli, beside native z3.

import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { nativeZ3 } from "./peers.mjs";
import { plot } from "./plot.mjs";
import { check, scripts } from "./product.mjs";
import { isDecided, repeated, requireAgreement, table, time } from "./report.mjs";

const SECONDS = 10;

/** The time of the slowest entailment, or `undefined` if one is undecided. */
function slowest(results) {
  return results.every(isDecided) ? Math.max(...results.map(({ micros }) => micros)) : undefined;
}

/** z3's better result of two set-ups, for each entailment. */
function z3(file, reports) {
  const direct = scripts([file], ["--method", "direct"]);
  const [first, second] = ["default", "smt"].map((configuration) => nativeZ3(direct, configuration, SECONDS));
  for (const results of [first, second]) requireAgreement("z3", results, reports);
  return first.map(
    (one, index) => [one, second[index]].filter(isDecided).sort((a, b) => a.micros - b.micros)[0] ?? one,
  );
}

export async function families(files, picture) {
  const points = [];
  for (const file of files) {
    const [, family, size] = basename(file).match(/^(.*)-(\d+)\.sli$/) ?? [];
    if (!family) continue;
    const reports = await repeated(3, () => check([file]));
    // Once z3 has run out of time in a family, the larger sizes are not tried.
    const isLost = points.some(
      (point) => point.family === family && point.size < size && point.z3 === undefined,
    );
    points.push({
      family,
      size: Number(size),
      heapfold: slowest(reports),
      z3: isLost ? undefined : slowest(z3(file, reports)),
    });
  }
  const names = [...new Set(points.map(({ family }) => family))];
  const sizes = [...new Set(points.map(({ size }) => size))].sort((a, b) => a - b);
  const rows = names.flatMap((name) =>
    ["heapfold", "z3"].map((solver) => {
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
