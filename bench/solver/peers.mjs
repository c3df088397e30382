// The peers: native z3 and cvc5 from PyPI, and z3.wasm from npm. Each is timed on solving alone, on one thread.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { CACHE, EXE, Failure, output, run } from "../../scripts/system.mjs";

/** @import { Answer } from "./report.mjs" */
/** @typedef {(typeof CONFIGURATIONS)[number]} Configuration */

const HERE = import.meta.dirname;
const ENVIRONMENT = join(CACHE, "z3");
const PYTHON = join(ENVIRONMENT, EXE ? "Scripts" : "bin", `python${EXE}`);

/** The ways to call z3 that are tried, as `z3_native.py` names them. */
export const CONFIGURATIONS = /** @type {const} */ (["default", "logic", "smt", "qsat", "qe"]);

/**
 * Installs a package of PyPI into the cache if need be, and returns its version.
 * @param {string} name @param {string} printVersion
 */
function install(name, printVersion) {
  const version = () => output(PYTHON, ["-c", printVersion]);
  if (!existsSync(PYTHON)) run(EXE ? "python" : "python3", ["-m", "venv", ENVIRONMENT]);
  if (!version()) run(PYTHON, ["-m", "pip", "-q", "install", name]);
  return version();
}

export const installZ3 = () => install("z3-solver", "import z3; print(z3.get_version_string())");
export const installCvc5 = () => install("cvc5", "import cvc5; print(cvc5.__version__)");

/**
 * Runs one of the Python scripts of this folder on a JSON request.
 * @param {string} script @param {unknown} request @returns {unknown}
 */
export function python(script, request) {
  const reply = output(PYTHON, [join(HERE, script)], {
    input: JSON.stringify(request),
    stdio: ["pipe", "pipe", "inherit"],
  });
  if (reply === undefined) throw new Failure(`${script} failed`);
  return JSON.parse(reply);
}

/**
 * An answer for each script.
 * @param {string[]} scripts @param {Configuration} configuration @param {number} seconds
 */
export function nativeZ3(scripts, configuration, seconds) {
  return /** @type {Answer[]} */ (python("z3_native.py", { scripts, configuration, seconds }));
}

/**
 * The same from one run of z3's command, which is quicker for many scripts, and gives no times.
 * @param {string[]} scripts @param {number} seconds @returns {Answer[]}
 */
export function pipedZ3(scripts, seconds) {
  const input = scripts
    .map((script) => `(push)${script.replace(/\(set-logic \w+\)/, "")}(check-sat)(pop)\n`)
    .join("");
  const reply = output(join(dirname(PYTHON), `z3${EXE}`), ["-in", `-t:${1000 * seconds}`], {
    input,
    stdio: "pipe",
    maxBuffer: 1 << 29,
  });
  if (reply === undefined) throw new Failure("z3 failed");
  return reply
    .split(/\s+/)
    .map((answer) => ({ answer: /** @type {Answer["answer"]} */ (answer), micros: 0 }));
}

/**
 * The same for z3.wasm. A script that outlasts the limit costs its worker, and counts as the limit.
 * @param {string[]} scripts @param {Configuration} configuration @param {number} seconds
 */
export async function wasmZ3(scripts, configuration, seconds) {
  /** @param {Worker} worker @returns {Promise<Answer>} */
  const next = (worker) =>
    new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject));
  /** @type {Answer[]} */
  const results = [];
  let worker;
  for (const script of scripts) {
    if (!worker) {
      worker = new Worker(join(HERE, "z3-wasm.mjs")).setMaxListeners(0);
      await next(worker);
    }
    worker.postMessage({ script, configuration });
    let timer;
    /** @type {Promise<undefined>} */
    const late = new Promise((resolve) => {
      timer = setTimeout(resolve, seconds * 1000);
    });
    const result = await Promise.race([next(worker), late]);
    clearTimeout(timer);
    results.push(result ?? { answer: "unknown", micros: seconds * 1e6 });
    if (!result) {
      await worker.terminate();
      worker = undefined;
    }
  }
  await worker?.terminate();
  return results;
}

/**
 * z3 on the entailments that have a script. The rest take no time, and are undecided.
 * @param {(string | undefined)[]} all
 * @param {(scripts: string[]) => Answer[] | Promise<Answer[]>} solve
 * @returns {Promise<Answer[]>}
 */
export async function onScripts(all, solve) {
  const results = await solve(/** @type {string[]} */ (all.filter(Boolean)));
  return all.map((script) =>
    script ? /** @type {Answer} */ (results.shift()) : { answer: "unknown", micros: 0 },
  );
}
