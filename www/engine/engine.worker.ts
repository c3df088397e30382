// The worker of an `Engine`. A trap leaves the Rust heap in an unknown state, so it spends the worker.

import * as bindings from "../../pkg/wasm/heapfold.js";
import type { Call } from "./engine.ts";
import { describe, failed } from "./outcome.ts";
import { crashed, type Reply, serve } from "./protocol.ts";

/** WebAssembly never gives memory back. A worker that has grown past this is replaced, which does. */
const LARGE_BYTES = 256 << 20;

const OUT_OF_MEMORY = failed("memory", "The solver ran out of memory. Your text is kept, and it restarts.");

/** A panic's message reaches JavaScript only through the console, just before its trap. */
let panic: string | undefined;
const printError = console.error;
console.error = (message: unknown) => {
  panic = String(message).split("\n\nStack:")[0]?.replaceAll("\n", " ");
  printError(message);
};

// WebKit's `terminate()` takes effect only inside one of the browser's own functions that can throw, which running
// WebAssembly never calls. The module reads the clock all the time, so the clock calls such a function.
const now = performance.now.bind(performance);
performance.now = () => {
  atob("");
  return now();
};

serve(async (module) => {
  const { memory } = await bindings.default({ module_or_path: module });
  const isLarge = () => memory.buffer.byteLength > LARGE_BYTES;
  return ({ name, args }: Call): Reply<unknown> => {
    try {
      return {
        outcome: { kind: "done", value: Reflect.apply(Reflect.get(bindings, name), null, args) },
        spent: isLarge(),
      };
    } catch (error) {
      // The bindings throw this when the module has no room for an argument.
      if (/^invalid (m|re)alloc request/.test(describe(error)))
        return { outcome: OUT_OF_MEMORY, spent: true };
      // An export that returns `Err` throws a string or a plain `Error`; the engine's own faults have other names.
      if (!(error instanceof Error) || error.name === "Error") {
        return { outcome: failed("refused", describe(error)), spent: isLarge() };
      }
      // A failed allocation traps with no panic.
      const isMemory = panic === undefined && error instanceof WebAssembly.RuntimeError && isLarge();
      return { outcome: isMemory ? OUT_OF_MEMORY : crashed(panic ?? error.message), spent: true };
    }
  };
});
