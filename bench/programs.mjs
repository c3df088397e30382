// How long the verifier takes, and in how much memory: `node bench/programs.mjs [gallery|samples|ifs|growth]`.
// Each figure is of a new process, so that in wasm it includes compiling the functions that the first call needs.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runnerImport } from "vite";
import { ROOT } from "../scripts/system.mjs";
import { figures, footprintMeter } from "./footprint.mjs";

const PROGRAM_MILLIS = 500;
const IFS_MILLIS = 2000;
/** Ten times as many procedures may take this many times the time and the memory. */
const MOST_GROWTH = 12;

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

/** A ring of procedures, each of which calls the next. @param {number} count */
const ring = (count) =>
  Array.from({ length: count }, (_, k) => {
    const body = `if (x == nil) { return 0; } n = p${(k + 1) % count}([x+1]); return n + 1;`;
    return `proc p${k}(x) requires { list(s, x) } ensures { list(s, x) & result <= len(s) } { ${body} }`;
  }).join("\n");

const [only] = process.argv.slice(2);
const isWanted = (/** @type {string} */ part) => only === undefined || only === part;
const measure = footprintMeter(3, "verify");

/** A figure that misses its aim is bold, and fails the benchmark. @param {string} text @param {boolean} isWithin */
function cell(text, isWithin) {
  if (!isWithin) process.exitCode = 1;
  return isWithin ? text : `**${text}**`;
}

/**
 * A text with several programs is judged by its slowest.
 * @param {string} title
 * @param {number} limit
 * @param {{ title: string, text: string, verdicts: string[] }[]} texts
 */
function table(title, limit, texts) {
  console.log(`\n| ${title} | native | wasm |\n| --- | ---: | ---: |`);
  for (const { title, text, verdicts } of texts) {
    const cells = Object.values(measure(text)).map((run) => {
      const millis =
        run.reports.length === 1 ? run.millis : Math.max(...run.reports.map(({ micros }) => micros / 1000));
      const isRight = verdicts.every((verdict, at) => run.reports[at]?.verdict === verdict);
      return cell(
        isRight ? figures({ ...run, millis }) : "not the expected verdict",
        isRight && millis <= limit,
      );
    });
    console.log(`| ${[title, ...cells].join(" | ")} |`);
  }
}

if (isWanted("gallery")) {
  /** @type {{ module: typeof import("../www/programs/examples.ts") }} */
  const { module } = await runnerImport(join(ROOT, "www", "programs", "examples.ts"));
  const programs = module.PROGRAMS.flatMap(({ examples }) => examples);
  table(
    "gallery",
    PROGRAM_MILLIS,
    programs.map(({ title, text, verdict }) => ({ title, text, verdicts: [verdict] })),
  );
}
if (isWanted("samples")) {
  const files = ["triples", "faults", "course", "classics"].map((name) => {
    const text = readFileSync(join(ROOT, "tests", "programs", `${name}.hoare`), "utf8");
    const verdicts = [...text.matchAll(/RESULT:(\w+)/g)].map(([, word]) => word.toLowerCase());
    return { title: `${name}.hoare`, text, verdicts };
  });
  table("the slowest of", PROGRAM_MILLIS, files);
}
if (isWanted("ifs")) {
  table(
    "20 `if`s that",
    IFS_MILLIS,
    Object.entries(IFS).map(([title, text]) => ({ title, text, verdicts: ["valid"] })),
  );
}
if (isWanted("growth")) {
  const [few, many] = [30, 300].map((count) => Object.values(measure(ring(count))));
  const grown = many.map((run, at) => {
    const isLinear = run.millis <= MOST_GROWTH * few[at].millis && run.bytes <= MOST_GROWTH * few[at].bytes;
    return cell(figures(run), isLinear && run.reports.every(({ verdict }) => verdict === "valid"));
  });
  console.log("\n| procedures | native | wasm |\n| --- | ---: | ---: |");
  console.log(`| 30 | ${few.map(figures).join(" | ")} |\n| 300 | ${grown.join(" | ")} |`);
}
