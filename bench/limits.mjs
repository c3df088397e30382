// How quickly input is refused just past each limit, and at 100 times it: `node bench/limits.mjs [LIMIT]`.

import { SHAPES } from "../tests/limits/shapes.js";
import { figures, footprintMeter } from "./footprint.mjs";

const BUDGET_MILLIS = 1000;

const [only] = process.argv.slice(2);
const measure = footprintMeter(1);

console.log("| limit | shape | just past, native | just past, wasm | 100 times, native | 100 times, wasm |");
console.log("| --- | --- | ---: | ---: | ---: | ---: |");
for (const { limit, shape, most, words, text } of SHAPES.filter(({ limit }) => !only || limit === only)) {
  const runs = [most + 1, most * 100].flatMap((size) => Object.values(measure(text(size))));
  const cells = runs.map((run) => {
    // So many atoms can be past the limit on size too.
    const isRefused = [words, "1 MiB"].some((name) => run.reports[0]?.message?.includes(name));
    if (isRefused && run.millis <= BUDGET_MILLIS) return figures(run);
    process.exitCode = 1;
    return `**${isRefused ? figures(run) : "not refused"}**`;
  });
  console.log(`| ${[limit, shape, ...cells].join(" | ")} |`);
}
