// A worker that times z3.wasm. It calls `check` on its own thread, so no hand-over between threads is counted.

import { parentPort } from "node:worker_threads";
import { init } from "z3-solver";

/** @import { Z3_context, Z3_solver, Z3_tactic } from "z3-solver" */
/** @import { Configuration } from "./peers.mjs" */
/** @typedef {{ script: string, configuration: Configuration }} Request */

const port = /** @type {import("node:worker_threads").MessagePort} */ (parentPort);

/** @typedef {{ _Z3_solver_check(context: Z3_context, solver: Z3_solver): number }} Emscripten */
/** @type {{ Z3: import("z3-solver").Z3Core, em: Emscripten }} */
const { Z3, em } = await init();

/** @param {Z3_context} context @param {string[]} names */
function tactics(context, names) {
  /** @param {Z3_tactic} tactic */
  const keep = (tactic) => {
    Z3.tactic_inc_ref(context, tactic);
    return tactic;
  };
  const steps = names.map((name) => keep(Z3.mk_tactic(context, name)));
  const tactic = steps.reduce((first, second) => keep(Z3.tactic_and_then(context, first, second)));
  return Z3.mk_solver_from_tactic(context, tactic);
}

/** @type {Record<Configuration, (context: Z3_context, logic: string) => Z3_solver>} */
const SOLVERS = {
  default: (context) => Z3.mk_solver(context),
  logic: (context, logic) => Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, logic)),
  smt: (context) => Z3.mk_simple_solver(context),
  qsat: (context) => tactics(context, ["simplify", "qe-light", "qsat"]),
  qe: (context) => tactics(context, ["simplify", "qe-light", "qe", "smt"]),
};

port.on("message", (/** @type {Request} */ { script, configuration }) => {
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  const solver = SOLVERS[configuration](context, script.includes("(set-logic QF_LIA)") ? "QF_LIA" : "LIA");
  Z3.solver_inc_ref(context, solver);
  Z3.solver_from_string(context, solver, script);
  const start = performance.now();
  const answer = em._Z3_solver_check(context, solver);
  const micros = (performance.now() - start) * 1000;
  Z3.solver_dec_ref(context, solver);
  Z3.del_context(context);
  port.postMessage({ answer: ["unsat", "unknown", "sat"][answer + 1], micros });
});

port.postMessage("ready");
