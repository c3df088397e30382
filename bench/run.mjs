// `npm run bench -- [FOLDER] [--only PART,…] [--families FOLDER] [--plot FILE]`
// Measures heapfold beside z3 on a folder of .sli files, and prints Markdown tables. Any disagreement ends it.

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { codeOf, Failure, npm, ROOT, say } from "../scripts/system.mjs";
import { families } from "./solver/families.mjs";
import { figure2 } from "./solver/figure2.mjs";
import { installZ3, python } from "./solver/peers.mjs";
import { check, command, sliFiles } from "./solver/product.mjs";
import { isDecided, requireAgreement, table } from "./solver/report.mjs";
import { paperRoute, speed } from "./solver/speed.mjs";

const OWN = join(ROOT, "tests", "corpus");
const AUTHORS = join(ROOT, "..", "shared", "corpus", "paper");

/** @param {Record<string, string[]>} groups */
function memory(groups) {
  const rows = Object.entries(groups).map(([name, files]) => {
    const peaks = python(
      "peak_memory.py",
      files.map((file) => [command(), "check", "--jobs", "1", file]),
    );
    return [name, files.length, `${(Math.max(.../** @type {number[]} */ (peaks)) / 1e6).toFixed(1)} MB`];
  });
  table("Peak resident memory of the command, one file at a time", ["folder", "files", "largest"], rows);
}

/** @param {string[]} files */
async function agreement(files) {
  const [reports, answers] = [check(files, ["--method", "translation"]), await paperRoute(files)];
  requireAgreement("z3", answers, reports);
  const counts = [reports, reports.filter(isDecided), answers.filter(isDecided)].map(({ length }) => length);
  table(
    "P's formula, decided by both solvers with no disagreement",
    ["entailments", "by heapfold", "by z3"],
    [counts],
  );
}

async function main() {
  const { values, positionals } = parseArgs({
    options: { only: { type: "string" }, families: { type: "string" }, plot: { type: "string" } },
    allowPositionals: true,
  });
  /** @param {string | undefined} path */
  const given = (path) => path && resolve(process.env.INIT_CWD ?? ".", path);
  const folder = given(positionals[0]) ?? (existsSync(AUTHORS) ? AUTHORS : join(OWN, "pitfalls.sli"));
  const growing = given(values.families) ?? join(OWN, "families");
  const missing = [folder, growing].find((path) => !existsSync(path));
  if (missing) throw new Failure(`there is no ${missing}`);
  const files = sliFiles(folder);
  /** @type {Record<string, () => void | Promise<void>>} */
  const parts = {
    speed: () => speed(files),
    families: () => families(sliFiles(growing), given(values.plot)),
    memory: () => memory({ [basename(folder)]: files, [basename(growing)]: sliFiles(growing) }),
    figure2: () => figure2(files),
    agreement: () => agreement(files),
  };
  const wanted = values.only?.split(",") ?? ["speed", "families", "memory", "figure2"];
  if (!wanted.every((name) => Object.hasOwn(parts, name)))
    throw new Failure(`the parts are ${Object.keys(parts).join(", ")}`);
  if (wanted.includes("speed")) npm(["run", "--silent", "wasm"]);
  console.log(`${basename(folder)}: ${cpus()[0]?.model}, z3 ${installZ3()}, Node ${process.version}`);
  for (const name of wanted) await parts[name]();
}

try {
  await main();
} catch (error) {
  if (!(error instanceof Failure) && !codeOf(error)?.startsWith("ERR_PARSE_ARGS")) throw error;
  say(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
