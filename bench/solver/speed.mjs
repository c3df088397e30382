// Total time on a folder: heapfold beside z3, natively and in wasm, and the paper's own route.

import { CONFIGURATIONS, nativeZ3, onScripts, wasmZ3 } from "./peers.mjs";
import { check, checkInWasm, scripts } from "./product.mjs";
import { isDecided, median, repeated, requireAgreement, table, time, total } from "./report.mjs";

/** @import { Configuration } from "./peers.mjs" */
/** @import { Result } from "./report.mjs" */

const SECONDS = 10;
const REPEATS = 5;

/** The paper's route: P's formula with F and U, decided by z3. @param {string[]} files */
export function paperRoute(files) {
  return onScripts(scripts(files, ["--method", "translation"]), (some) => nativeZ3(some, "default", SECONDS));
}

/** @param {string[]} files */
export async function speed(files) {
  const ours = await repeated(REPEATS, () => check(files));
  /** @type {(string | number)[][]} */
  const rows = [];
  /** @param {string} name @param {Result[]} results @param {Result[]} [base] */
  const row = (name, results, base) => {
    requireAgreement(name, results, ours);
    const times = results
      .map(({ micros }) => micros)
      .filter((micros, index) => micros > 0 || isDecided(results[index]));
    const figures = [total(results), median(times), Math.max(...times)].map(time);
    rows.push([
      name,
      results.filter(isDecided).length,
      ...figures,
      base ? `${(total(results) / total(base)).toFixed(1)} ×` : "",
    ]);
  };
  const direct = scripts(files, ["--method", "direct"]);
  /** @param {typeof nativeZ3 | typeof wasmZ3} solve @param {Configuration} configuration */
  const z3 = (solve, configuration) => onScripts(direct, (some) => solve(some, configuration, SECONDS));

  row("heapfold", ours);
  const trials = [];
  for (const configuration of CONFIGURATIONS)
    trials.push({ configuration, results: await z3(nativeZ3, configuration) });
  const best = trials.toSorted((a, b) => total(a.results) - total(b.results))[0].configuration;
  row(`z3, fastest set-up (\`${best}\`)`, await repeated(REPEATS, () => z3(nativeZ3, best)), ours);
  for (const { configuration, results } of trials) {
    if (configuration !== best) row(`z3, \`${configuration}\``, results, ours);
  }
  row("heapfold `--method translation`", check(files, ["--method", "translation"]), ours);
  row("P's formula, decided by z3", await paperRoute(files), ours);

  row("heapfold in wasm, first pass", await checkInWasm(files));
  const wasm = await repeated(REPEATS, () => checkInWasm(files));
  row("heapfold in wasm", wasm);
  for (const configuration of new Set(/** @type {const} */ ([best, "default"]))) {
    row(`z3.wasm, \`${configuration}\``, await z3(wasmZ3, configuration), wasm);
  }
  table(
    `Time on ${ours.length} entailments`,
    ["solver", "decided", "total", "median", "slowest", "total ÷ heapfold's"],
    rows,
  );
}
