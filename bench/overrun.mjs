// How late the answer comes under a time limit: `node bench/overrun.mjs [PART OF A SHAPE'S NAME]`.
//
// Each cell is the time beyond the limit, reading and printing included, and the worst of the three methods.
// An empty one means that the answer came within the limit.

import { footprintMeter } from "./footprint.mjs";
import { ENTAILMENTS, PROGRAMS } from "./overrun-shapes.mjs";

const SECONDS = 1;
const BUDGET_MILLIS = 500;
const METHODS = /** @type {const} */ (["auto", "translation", "direct"]);

const [only = ""] = process.argv.slice(2);

for (const { shapes, verbs } of /** @type {const} */ ([
  { shapes: ENTAILMENTS, verbs: ["check", "steps", "smt"] },
  { shapes: PROGRAMS, verbs: ["verify"] },
])) {
  const meters = verbs.map((verb) => footprintMeter(1, verb));
  const columns = [verbs[0], `${verbs[0]}, wasm`, ...verbs.slice(1)];
  console.log(`\n| shape | ${columns.join(" | ")} |\n| --- |${" ---: |".repeat(columns.length)}`);
  for (const [shape, make] of Object.entries(shapes)) {
    // Every text is made, so that each is the same whichever are measured.
    const text = make();
    if (!shape.includes(only)) continue;
    const cells = meters.flatMap((measure) => {
      const runs = METHODS.map((method) => Object.values(measure(text, { method, timeout: SECONDS })));
      return runs[0].map((_, host) => cell(runs.map((run) => run[host])));
    });
    console.log(`| ${[shape, ...cells].join(" | ")} |`);
  }
}

/** @param {import("./footprint.mjs").Footprint[]} runs */
function cell(runs) {
  const late = Math.max(...runs.map(({ millis }) => millis)) - 1000 * SECONDS;
  const isRefused = runs.some(({ reports }) => reports.some(({ verdict }) => verdict === "error"));
  const shown = isRefused ? "refused" : late > 0 ? `${late.toFixed(0)} ms` : "";
  if (!isRefused && late <= BUDGET_MILLIS) return shown;
  process.exitCode = 1;
  return `**${shown}**`;
}
