// `npm run bench -- [FOLDER] [--only PART,…] [--families FOLDER] [--slcomp FOLDER] [--plot FILE] [--count N] [--seed N]`
// Measures heapfold beside z3 on a folder of .sli files, and then the page, and prints Markdown tables.
// Any disagreement ends it, and so does a budget that is overrun.

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { ensureChromium } from "../scripts/chromium.mjs";
import { codeOf, Failure, npm, ROOT, run, say } from "../scripts/system.mjs";
import { assertions } from "./solver/assertions.mjs";
import { families } from "./solver/families.mjs";
import { figure2 } from "./solver/figure2.mjs";
import { lemmas } from "./solver/lemmas.mjs";
import { installZ3, python } from "./solver/peers.mjs";
import { check, command, sliFiles } from "./solver/product.mjs";
import { isDecided, requireAgreement, table } from "./solver/report.mjs";
import { arithmetic, small } from "./solver/small.mjs";
import { paperRoute, speed } from "./solver/speed.mjs";

const OWN = join(ROOT, "tests", "corpus");
const AUTHORS = join(ROOT, "..", "shared", "corpus", "paper");

/** The parts that measure dist/ in Chromium. Each is a script of its own. */
const OF_PAGE = ["first-verdict", "tab-memory", "marking"];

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
    options: {
      only: { type: "string" },
      families: { type: "string" },
      slcomp: { type: "string" },
      plot: { type: "string" },
      count: { type: "string", default: "20000" },
      seed: { type: "string", default: "1" },
    },
    allowPositionals: true,
  });
  /** @param {string | undefined} path */
  const given = (path) => path && resolve(process.env.INIT_CWD ?? ".", path);
  const folder = given(positionals[0]) ?? (existsSync(AUTHORS) ? AUTHORS : join(OWN, "pitfalls.sli"));
  const growing = given(values.families) ?? join(OWN, "families");
  const competition = given(values.slcomp) ?? join(AUTHORS, "..", "slcomp");
  const missing = [folder, growing].find((path) => !existsSync(path));
  if (missing) throw new Failure(`there is no ${missing}`);
  const files = sliFiles(folder);
  /** @type {Record<string, () => void | Promise<void>>} */
  const parts = {
    speed: () => speed(files),
    families: () => families(sliFiles(growing), given(values.plot)),
    memory: () => memory({ [basename(folder)]: files, [basename(growing)]: sliFiles(growing) }),
    figure2: () => figure2(files),
    assertions: () => assertions(join(OWN, "general.sli")),
    slcomp: () => {
      if (existsSync(competition))
        run(process.execPath, ["bench/slcomp.mjs", competition, "--command", command()]);
      else say("SL-COMP is skipped: give its problems with --slcomp FOLDER.");
    },
    lemmas: () => lemmas(["lemmas.sli", "more-lemmas.sli"].map((name) => join(OWN, name))),
    small: () => small(Number(values.count), Number(values.seed)),
    arithmetic: () => arithmetic(Number(values.count), Number(values.seed)),
    agreement: () => agreement(files),
    ...Object.fromEntries(OF_PAGE.map((name) => [name, () => run(process.execPath, [`bench/${name}.mjs`])])),
  };
  const wanted = values.only?.split(",") ?? [
    "speed",
    "families",
    "memory",
    "figure2",
    "slcomp",
    "lemmas",
    ...OF_PAGE,
  ];
  if (!wanted.every((name) => Object.hasOwn(parts, name)))
    throw new Failure(`the parts are ${Object.keys(parts).join(", ")}`);
  if (["speed", "assertions", "lemmas"].some((name) => wanted.includes(name)))
    npm(["run", "--silent", "wasm"]);
  const ofPage = wanted.filter((name) => OF_PAGE.includes(name));
  if (ofPage.length > 0) {
    npm(["run", "--silent", "build"], { stdio: ["ignore", "ignore", "inherit"] });
    ensureChromium();
  }
  const z3 = ofPage.length < wanted.length ? `z3 ${installZ3()}, ` : "";
  console.log(`${basename(folder)}: ${cpus()[0]?.model}, ${z3}Node ${process.version}`);
  for (const name of wanted) await parts[name]();
}

try {
  await main();
} catch (error) {
  if (!(error instanceof Failure) && !codeOf(error)?.startsWith("ERR_PARSE_ARGS")) throw error;
  say(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
