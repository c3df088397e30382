// The time and the peak memory of checking one text, in a process of its own: by the command, and by the npm package.
//
// Both are capped at 1 GiB: the command's address space by `ulimit`, and the module's memory by its own build.
// A time is the lesser of the clock's and the processor's, so that other work on the machine counts little.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildCommand } from "../scripts/command.mjs";
import { onPath, ROOT } from "../scripts/system.mjs";
import { buildWasm } from "../scripts/wasm.mjs";

/** @import { Report } from "./solver/report.mjs" */
/** @typedef {{ reports: Report[], millis: number, bytes: number }} Footprint */
/** @typedef {"check" | "verify" | "steps" | "smt"} Verb */
/** @typedef {{ method?: string, timeout?: number }} Options */

const CAP_KIB = 1 << 20;

/** The other verbs print a text, and the package does not have them. @param {Verb} verb */
const hasReports = (verb) => verb === "check" || verb === "verify";

const IN_NODE = `
  import { readFileSync } from "node:fs";
  import * as heapfold from "heapfold";
  const text = readFileSync(process.argv[1], "utf8");
  const [clock, used] = [performance.now(), process.cpuUsage()];
  const reports = await heapfold[process.argv[2]](text, JSON.parse(process.argv[3]));
  const { user, system } = process.cpuUsage(used);
  const millis = Math.min(performance.now() - clock, (user + system) / 1000);
  console.log(JSON.stringify({ reports, millis, bytes: 1024 * process.resourceUsage().maxRSS }));
`;

/** @param {string} program @param {string[]} args */
function spawn(program, args) {
  return spawnSync(program, args, { cwd: join(ROOT, "pkg"), encoding: "utf8", maxBuffer: 1 << 30 });
}

/** @param {string} command @param {Verb} verb @param {string} file @param {Options} options @returns {Footprint} */
function natively(command, verb, file, options) {
  const flags = Object.entries(options).map(([name, value]) => `--${name} ${value}`);
  const output = hasReports(verb) ? "--json" : "> /dev/null";
  const script = `ulimit -v ${CAP_KIB}; exec env time -f "%U %S %M" "$0" ${verb} "$1" ${flags.join(" ")} ${output}`;
  const clock = performance.now();
  const { stdout, stderr } = spawn("sh", ["-c", script, command, file]);
  const elapsed = performance.now() - clock;
  const [user, system, kib] = stderr.trim().split("\n").slice(-1)[0].split(" ").map(Number);
  const reports = stdout
    .split("\n")
    .flatMap((line) => (line ? /** @type {Report} */ (JSON.parse(line)) : []));
  // `time` rounds each of its two figures down to 10 ms.
  return { reports, millis: Math.min(elapsed, 1000 * (user + system) + 20), bytes: 1024 * kib };
}

/** @param {Verb} verb @param {string} file @param {Options} options @returns {Footprint} */
function inWasm(verb, file, options) {
  const { stdout, stderr, status } = spawn(process.execPath, [
    "--input-type=module",
    "-e",
    IN_NODE,
    file,
    verb,
    JSON.stringify(options),
  ]);
  if (status !== 0) throw new Error(`the package failed: ${stderr.slice(-2000)}`);
  return JSON.parse(stdout);
}

/**
 * Builds both for release. The result takes a text, and gives `{ native, wasm }`, each with its `reports` and the
 * `millis` and `bytes` of the quickest of some runs. The memory is the whole process's, so it includes Node's.
 * @param {number} runs
 * @param {Verb} verb
 * @returns {(text: string, options?: Options) => { native: Footprint, wasm?: Footprint }}
 */
export function footprintMeter(runs, verb = "check") {
  if (!onPath("time"))
    throw new Error("this benchmark needs GNU time, which is the package `time` of Debian");
  const command = buildCommand("release");
  buildWasm({ quick: false });
  const folder = mkdtempSync(join(tmpdir(), "heapfold-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const file = join(folder, "input.sli");
  /** @param {() => Footprint} measure */
  const best = (measure) =>
    Array.from({ length: runs }, measure).sort((one, other) => one.millis - other.millis)[0];
  return (text, options = {}) => {
    writeFileSync(file, text);
    const native = best(() => natively(command, verb, file, options));
    return hasReports(verb) ? { native, wasm: best(() => inWasm(verb, file, options)) } : { native };
  };
}

/** @param {Footprint} footprint */
export const figures = ({ millis, bytes }) => `${millis.toFixed(0)} ms, ${(bytes / 1e6).toFixed(0)} MB`;
