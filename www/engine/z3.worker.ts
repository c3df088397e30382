// The worker of `Z3`. It needs a cross-origin isolated page, because z3 solves on threads of its own.

import scriptUrl from "z3-solver/build/z3-built.js?url";
import { describe, failed } from "./outcome.ts";
import { type Reply, serve } from "./protocol.ts";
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

serve(async (module) => {
  const factory = await loadFactory();
  const z3 = await new Promise<Z3Module>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, done: (...made: object[]) => void) => {
      WebAssembly.instantiate(module, imports).then((instance) => done(instance, module), reject);
      return {};
    };
    factory({ mainScriptUrlOrBlob: scriptUrl, instantiateWasm }).then(resolve, reject);
  });
  const evaluate = evaluator(z3);
  return async ({ script, seconds }: Query): Promise<Reply<Z3Answer>> => {
    try {
      return { outcome: { kind: "done", value: await ask(evaluate, script, seconds) } };
    } catch (error) {
      return { outcome: failed("crash", `z3 gave no answer: ${describe(error)}`), spent: true };
    }
  };
});
