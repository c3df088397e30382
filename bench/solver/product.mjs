// heapfold as the benchmarks call it: the release build of the command, on one thread, and the npm package.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildCommand } from "../../scripts/command.mjs";
import { Failure, filesUnder } from "../../scripts/system.mjs";

/** @import { Report } from "./report.mjs" */

/** @type {string | undefined} */
let built;

/** The path of the command, which the first call builds. */
export function command() {
  built ??= buildCommand("release");
  return built;
}

/** @param {string} folder */
export function sliFiles(folder) {
  const files = filesUnder(folder).filter((file) => file.endsWith(".sli"));
  if (files.length === 0) throw new Failure(`${folder} holds no .sli file`);
  return files;
}

/**
 * What the command prints. Its exit status tells the verdicts, so only 2 and a signal are failures.
 * @param {string[]} args
 */
function heapfold(args) {
  const { status, stdout, stderr } = spawnSync(command(), args, { encoding: "utf8", maxBuffer: 1 << 29 });
  if (status === null || status === 2) throw new Failure(`heapfold ${args[0]} failed: ${stderr}`);
  return stdout;
}

/** The JSON report of each entailment. @param {string[]} files @param {string[]} flags @returns {Report[]} */
export function check(files, flags = []) {
  const lines = heapfold(["check", "--json", "--jobs", "1", ...flags, ...files])
    .trim()
    .split("\n");
  return lines.map((line) => JSON.parse(line));
}

/**
 * The assertions for each entailment, or `undefined` where the method has no formula for it.
 * @param {string[]} files @param {string[]} flags
 */
export function scripts(files, flags) {
  const parts = files.flatMap((file) =>
    heapfold(["smt", ...flags, file])
      .split(/^(\(reset\)|\(echo "unknown"\))$/m)
      .slice(0, -1),
  );
  return parts.flatMap((part, index) => {
    if (index % 2 === 1) return [];
    return [parts[index + 1] === "(reset)" ? part.replace("(check-sat)", "") : undefined];
  });
}

/** The same reports from the npm package. @param {string[]} files @returns {Promise<Report[]>} */
export async function checkInWasm(files) {
  const { check } = await import("../../pkg/node.js");
  const reports = [];
  for (const file of files) reports.push(...(await check(readFileSync(file))));
  return reports;
}
