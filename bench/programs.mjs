// How long the verifier takes, and in how much memory: `node bench/programs.mjs [gallery|ifs]`.
// Each figure is of a new process, so that in wasm it includes compiling the functions that the first call needs.

import { join } from "node:path";
import { runnerImport } from "vite";
import { ROOT } from "../scripts/system.mjs";
import { figures, footprintMeter } from "./footprint.mjs";

/** @import { Footprint } from "./footprint.mjs" */
/** @import { Report } from "./solver/report.mjs" */

const GALLERY_MILLIS = 200;
/** The default time limit, and a second in which to notice it. */
const LIMIT_MILLIS = 11_000;

/** @param {(k: number) => string} statement */
const twenty = (statement) => Array.from({ length: 20 }, (_, k) => statement(k)).join("\n");

/** Each of them is valid. */
const IFS = {
  "count the true tests": `{ s = 0 & emp } ${twenty((k) => `if (x${k} > 0) { s = s + 1; }`)} { s <= 20 & emp }`,
  "find a maximum": `{ emp } ${twenty((k) => `if (x${k} > m) { m = x${k}; }`)} { m >= x0 & m >= x19 & emp }`,
  "add powers of two": `{ s = 0 & emp } ${twenty((k) => `if (x${k} > 0) { s = s + ${2 ** k}; }`)} { s < ${2 ** 20} & emp }`,
  "update one cell": `{ p -> 0 } ${twenty((k) => `if (x${k} > 0) { *p = *p + 2; } else { *p = *p + 1; }`)} { Ex v. 20 <= v <= 40 & p -> v }`,
  "clamp each cell": `{ Arr2(a, 20) } ${twenty((k) => `if (a[${k}] > 9) { a[${k}] = 9; }`)} { Arr2(a, 20) }`,
  "write at unknown indices": `{ Arr2(a, n) } ${twenty((k) => `if (i${k} < n) { a[i${k}] = ${k}; }`)} { Arr2(a, n) }`,
  "allocate and free": `{ emp } ${twenty((k) => `p${k} = malloc(1); if (p${k} != nil) { free(p${k}); }`)} { emp }`,
  "allocate and keep": `{ emp } ${twenty((k) => `p${k} = malloc(1); if (p${k} != nil) { *p${k} = 1; }`)} { true }`,
  "write at unknown indices, and read one back": `{ j < n & Arr2(a, n) } a[j] = 1; ${twenty((k) => `if (i${k} < n) { a[i${k}] = 1; }`)} x = a[j]; { x = 1 }`,
};

const [only] = process.argv.slice(2);

/**
 * @param {string} title
 * @param {number} runs
 * @param {{ title: string, text: string, verdict?: string }[]} programs
 * @param {(run: Footprint, verdict?: string) => boolean | undefined} isWithin
 */
function table(title, runs, programs, isWithin) {
  const measure = footprintMeter(runs, "verify");
  console.log(`\n| ${title} | verdict | native | wasm |\n| --- | --- | ---: | ---: |`);
  for (const { title, text, verdict } of programs) {
    const both = Object.values(measure(text));
    const cells = both.map((run) => (isWithin(run, verdict) ? figures(run) : `**${figures(run)}**`));
    if (!both.every((run) => isWithin(run, verdict))) process.exitCode = 1;
    const verdicts = new Set(both.map(({ reports: [report] }) => report.reason ?? report.verdict));
    console.log(`| ${[title, [...verdicts].join(", "), ...cells].join(" | ")} |`);
  }
}

if (only !== "ifs") {
  /** @type {{ module: typeof import("../www/programs/examples.ts") }} */
  const { module } = await runnerImport(join(ROOT, "www", "programs", "examples.ts"));
  const programs = module.PROGRAMS.flatMap(({ examples }) => examples);
  table(
    "gallery",
    3,
    programs,
    ({ reports, millis }, verdict) => reports[0].verdict === verdict && millis <= GALLERY_MILLIS,
  );
}
if (only !== "gallery") {
  const programs = Object.entries(IFS).map(([title, text]) => ({ title, text }));
  /** @param {Report} report */
  const isAnswer = ({ verdict, reason }) => verdict === "valid" || reason?.includes("time limit");
  table(
    "20 `if`s that",
    1,
    programs,
    ({ reports, millis }) => isAnswer(reports[0]) && millis <= LIMIT_MILLIS,
  );
}
