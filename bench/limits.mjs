// How quickly input is refused just past each limit, and at 100 times it: `node bench/limits.mjs [LIMIT]`.
// A good entry follows each text, and the time includes deciding it.

import { SHAPES } from "../tests/limits/shapes.js";
import { figures, footprintMeter } from "./footprint.mjs";

const BUDGET_MILLIS = 1000;
const RUNS = 3;

/** @param {string} limit @param {number} most @param {string} words @param {(size: number) => string} body */
const program = (limit, most, words, body) => ({
  ...{ limit, most, words, shape: "a program", far: 100 * most },
  text: (/** @type {number} */ size) => `{ emp } ${body(size)} { emp }`,
});

const PROGRAMS = [
  program("nesting", 200, "200", (depth) => `${"if (x) {".repeat(depth)} x = 0; ${"}".repeat(depth)}`),
  program("digits", 1000, "digits", (digits) => `x = ${"9".repeat(digits)};`),
  program("bytes", 1 << 20, "1 MiB", (bytes) => "x = 10;\n".repeat(bytes / 8)),
];

const [only] = process.argv.slice(2);

console.log("| limit | shape | just past, native | just past, wasm | 100 times, native | 100 times, wasm |");
console.log("| --- | --- | ---: | ---: | ---: | ---: |");
for (const { shapes, measure, good } of [
  { shapes: SHAPES, measure: footprintMeter(RUNS), good: "\nemp |- emp" },
  { shapes: PROGRAMS, measure: footprintMeter(RUNS, "verify"), good: "\n\n{ emp } x = 0; { emp }" },
]) {
  for (const { limit, shape, most, far, words, text } of shapes) {
    if (only && limit !== only) continue;
    const runs = [most + 1, far].flatMap((size) => Object.values(measure(text(size) + good)));
    const cells = runs.map((run) => {
      const [first, second] = run.reports;
      // So many atoms can be past the limit on size too.
      const isRefused = [words, "1 MiB"].some((name) => first?.message?.includes(name));
      const isRight = isRefused && second?.verdict === "valid";
      if (isRight && run.millis <= BUDGET_MILLIS) return figures(run);
      process.exitCode = 1;
      return `**${isRight ? figures(run) : "wrong reports"}**`;
    });
    console.log(`| ${[limit, shape, ...cells].join(" | ")} |`);
  }
}
