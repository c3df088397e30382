// The worker of `Z3`. It needs a cross-origin isolated page, because z3 solves on threads of its own.

import scriptUrl from "z3-solver/build/z3-built.js?url";
import { describe, failed } from "./outcome.ts";
import { type Reply, serve, Unavailable } from "./protocol.ts";
import { ask, type Z3Answer } from "./smtlib.ts";
import type { Query } from "./z3.ts";
import { evaluator, type Z3Module } from "./z3-api.ts";

type Factory = (options: object) => Promise<Z3Module>;

/** z3's script exports nothing as a module, but offers itself to an AMD loader. That avoids `eval`. */
function loadFactory(): Promise<Factory> {
  return new Promise((resolve, reject) => {
    const define = (_: unknown, give: () => Factory) => resolve(give());
    Object.assign(globalThis, { define: Object.assign(define, { amd: true }) });
    import(/* @vite-ignore */ scriptUrl).catch(reject);
  });
}

/** Engines compile a function at its first call. This reaches most of z3, so that no question's time goes on that. */
const WARM_UP = `(declare-const x Int) (assert (and (< 0 x) (= (mod x 3) 1)
  (forall ((y Int)) (or (< y 0) (< x y) (not (= x (+ y y)))))))`;

/** z3's build has a memory of fixed size, in pages of 64 KiB. */
const PAGES = 1 << 15;

function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
  } catch {
    throw new Unavailable("z3 needs to reserve 2 GiB of memory, and this browser refuses that.");
  }
}

serve(async (module) => {
  const wasmMemory = reserveMemory();
  const factory = await loadFactory();
  const z3 = await new Promise<Z3Module>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, done: (...made: object[]) => void) => {
      WebAssembly.instantiate(module, imports).then((instance) => done(instance, module), reject);
      return {};
    };
    factory({ mainScriptUrlOrBlob: scriptUrl, instantiateWasm, wasmMemory }).then(resolve, reject);
  });
  await ask(evaluator(z3), WARM_UP, 10);
  return async ({ script, seconds }: Query, stop: AbortSignal): Promise<Reply<Z3Answer>> => {
    try {
      return { outcome: { kind: "done", value: await ask(evaluator(z3, stop), script, seconds) } };
    } catch (error) {
      return { outcome: failed("crash", `z3 gave no answer: ${describe(error)}`), spent: true };
    }
  };
});
