// Calls the exports of the Rust core in a worker. Their types come from the generated bindings, so a
// new `#[wasm_bindgen]` function can be called with no change here.

import type * as Bindings from "../../pkg/wasm/heapfold.js";
import wasmUrl from "../../pkg/wasm/heapfold_bg.wasm?url";
import { moduleAt } from "./module.ts";
import type { Outcome } from "./outcome.ts";
import { type RunOptions, Supervisor } from "./supervisor.ts";

type Exports = Omit<typeof Bindings, "default" | "initSync" | "start" | "__wbg_reset_state">;

export interface Call {
  readonly name: keyof Exports;
  readonly args: readonly unknown[];
}

export const coreModule = moduleAt(wasmUrl);

/** One worker, started by the first call. Calls that must not wait for each other take an engine each. */
export class Engine {
  readonly #supervisor = new Supervisor<Call, unknown>({
    spawn: () => new Worker(new URL("./engine.worker.ts", import.meta.url), { type: "module" }),
    compile: coreModule,
  });

  call<Name extends keyof Exports>(
    name: Name,
    args: Parameters<Exports[Name]>,
    options?: RunOptions,
  ): Promise<Outcome<ReturnType<Exports[Name]>>> {
    return this.#supervisor.run({ name, args }, options) as Promise<Outcome<ReturnType<Exports[Name]>>>;
  }

  /** Cancels every call made so far. */
  cancel(): void {
    this.#supervisor.cancel();
  }
}
