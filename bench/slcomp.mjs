// Solves SL-COMP's problems on one thread, and prints a row for each division:
// `node bench/slcomp.mjs FOLDER [--timeout SECONDS] [--only DIVISION,…] [--shuffle SEED] [--command PATH]`.
//
// FOLDER has a subfolder for each division. With `--shuffle` each is solved a second time, renamed and shuffled.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { buildCommand } from "../scripts/command.mjs";
import { disguise } from "./disguise.mjs";

/** @typedef {{ file: string, answer: string, expected?: string }} Line */

/**
 * The winners of SL-COMP 2019: each one's name, how many it solved, of how many, and its published seconds.
 * @type {Record<string, [string, number, number, number]>}
 */
const WINNERS = {
  qf_shls_entl: ["Asterix", 296, 296, 4.13],
  qf_shls_sat: ["Asterix", 110, 110, 1.44],
  qf_shlid_entl: ["S2S", 60, 60, 0.91],
  qf_shid_entl: ["S2S", 312, 312, 55.58],
  qf_shid_sat: ["S2S", 99, 99, 3.45],
  shid_entl: ["S2S", 73, 73, 5.53],
  qf_shidlia_entl: ["S2S", 61, 61, 8.92],
  qf_shidlia_sat: ["S2S", 33, 33, 10.13],
  shidlia_entl: ["S2S", 181, 181, 28.17],
  qf_bsl_sat: ["CVC4", 44, 46, 378.87],
  qf_bsllia_sat: ["CVC4", 24, 24, 2.4],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: "string", default: "5" },
    only: { type: "string" },
    shuffle: { type: "string" },
    command: { type: "string" },
  },
});
const [root = ""] = positionals;
const divisions = Object.entries(WINNERS).filter(
  ([name]) => root && existsSync(join(root, name)) && (values.only?.split(",").includes(name) ?? true),
);
if (divisions.length === 0) throw new Error("Give a folder with a subfolder such as qf_shls_entl.");
const command = values.command ?? buildCommand("release");

/** @param {string} folder */
function solve(folder) {
  const args = ["solve", "--json", "--expect", "--jobs", "1", "--timeout", values.timeout, folder];
  const ran = spawnSync("time", ["-f", "%e %M", command, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
  if (ran.error) throw new Error(`GNU time is needed: ${ran.error.message}`);
  const [seconds = 0, kibibytes = 0] = (ran.stderr.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  /** @type {Line[]} */
  const lines = ran.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  if (lines.length !== scripts(folder).length) throw new Error(`${folder} was not finished: ${ran.stderr}`);
  const solved = lines.filter(({ answer, expected }) => answer === expected).length;
  return { lines, solved, seconds, mebibytes: Math.round(kibibytes / 1024) };
}

/** @param {string} folder */
const scripts = (folder) => readdirSync(folder).filter((name) => name.endsWith(".smt2"));

/** @param {string} folder @param {number} seed */
function solveDisguised(folder, seed) {
  const copy = mkdtempSync(join(tmpdir(), "heapfold-"));
  try {
    scripts(folder).forEach((name, at) => {
      writeFileSync(join(copy, name), disguise(readFileSync(join(folder, name), "utf8"), seed + at));
    });
    return solve(copy);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

/** @param {Line | undefined} line */
const isDecided = (line) => line?.answer === "sat" || line?.answer === "unsat";

const headings = ["division", "problems", "solved", "against `:status`", "total time", "peak memory"];
if (values.shuffle) headings.push("solved when shuffled");
headings.push("winner, on other hardware");
console.log(`| ${headings.join(" | ")} |\n| --- |${" ---: |".repeat(headings.length - 2)} --- |`);

const remarks = [];
for (const [name, [winner, won, all, published]] of divisions) {
  const { lines, solved, seconds, mebibytes } = solve(join(root, name));
  const contrary = lines.filter((line) => isDecided(line) && line.answer !== line.expected);
  const cells = [`\`${name}\``, lines.length, solved, contrary.length, `${seconds} s`, `${mebibytes} MiB`];
  const again = values.shuffle ? solveDisguised(join(root, name), Number(values.shuffle)) : undefined;
  if (again) cells.push(again.solved);
  console.log(`| ${cells.join(" | ")} | ${winner}: ${won} of ${all} in ${published} s |`);
  for (const [at, line] of lines.entries()) {
    const [file, other] = [`${name}/${basename(line.file)}`, again?.lines[at]];
    if (line.answer !== line.expected) remarks.push(`${file}: ${line.answer}, labelled ${line.expected}`);
    if (other && other.answer !== line.answer) remarks.push(`${file}: ${other.answer} when shuffled`);
    if (isDecided(line) && isDecided(other) && other?.answer !== line.answer) process.exitCode = 1;
  }
}
console.error(remarks.join("\n"));
