#!/usr/bin/env node
// `heapfold-mark`: the page's marking of homework, for autograders. `marker.mjs` bundles it into the npm package.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { SECONDS } from "../www/course/block.ts";
import { collect, readPapers, unfitness } from "../www/course/homework/collecting.ts";
import { answersCsv, marksCsv } from "../www/course/homework/csv.ts";
import { markClass, pointsFor } from "../www/course/homework/results.ts";
import { readLesson, sumOfPoints } from "../www/course/lesson.ts";
import { coreIn } from "./core.mjs";

/** @import { Source } from "../www/course/homework/collecting.ts" */

const USAGE = `Usage: heapfold-mark LESSON.md FILE|FOLDER|ZIP... [--answers | --json] [--timeout SECONDS]

Marks the students' files against your copy of the lesson, and prints CSV with a row for each student.

  --answers   print a row for each answer instead
  --json      print a line of JSON for each file instead
  --timeout   the time limit for each answer (${SECONDS} s)

The exit status is 2 if a file was not marked, or else 3 if an answer was left open, or else 0.`;

/** A file, or those under a folder. A file that is missing fails when it is read. @returns {Source[]} */
function sources(/** @type {string} */ name) {
  const found = statSync(name, { throwIfNoEntry: false });
  if (found?.isDirectory()) {
    const inside = readdirSync(name, { withFileTypes: true }).filter(
      (entry) => entry.isFile() || entry.isDirectory(),
    );
    return inside.flatMap((entry) => (entry.name.startsWith(".") ? [] : sources(join(name, entry.name))));
  }
  return [
    { name, size: found?.size ?? 0, arrayBuffer: async () => new Uint8Array(readFileSync(name)).buffer },
  ];
}

async function main() {
  const flag = /** @type {const} */ ({ type: "boolean" });
  const { values, positionals } = parseArgs({
    options: { answers: flag, json: flag, help: { ...flag, short: "h" }, timeout: { type: "string" } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);
  const [path, ...paths] = positionals;
  const seconds = Number(values.timeout ?? SECONDS);
  if (!path || paths.length === 0)
    throw new Error(`it needs a lesson, and then files of answers\n\n${USAGE}`);
  if (!(seconds > 0 && seconds <= 1e6)) throw new Error("--timeout takes a positive number of seconds");
  if (values.answers && values.json) throw new Error("choose one of --answers and --json");

  const { ask, decode } = await coreIn(new URL(/* @vite-ignore */ "wasm/", import.meta.url));
  const lesson = readLesson(decode(readFileSync(path)));
  const unfit = unfitness(lesson);
  if (unfit) throw new Error(`${path}: ${unfit}`);
  const files = await Promise.all(paths.flatMap(sources).map(readPapers));
  if (files.length === 0) throw new Error(`there is no file in ${paths.join(", ")}`);
  const { papers, refused } = collect(lesson, files.flat());
  const rows = await markClass([ask], lesson, papers, { seconds });

  for (const { file, reason } of refused) {
    if (values.json) console.log(JSON.stringify({ file, error: reason }));
    else console.error(`${file}: ${reason}`.replace(/\p{Cc}/gu, " "));
  }
  if (!values.json) process.stdout.write((values.answers ? answersCsv : marksCsv)(lesson, rows));
  for (const { results, ...row } of values.json ? rows : []) {
    const exercises = results.map((result, at) => {
      const exercise = lesson.exercises[at];
      return { ...result, points: pointsFor(result, exercise) ?? null, out_of: exercise?.points };
    });
    console.log(JSON.stringify({ ...row, out_of: sumOfPoints(lesson.exercises), exercises }));
  }
  const isOpen = rows.some(({ results }) => results.some(({ outcome }) => outcome === "open"));
  process.exitCode = refused.length > 0 ? 2 : isOpen ? 3 : 0;
}

await main().catch((/** @type {Error} */ error) => {
  console.error(`heapfold-mark: ${error.message}`);
  process.exitCode = 2;
});
