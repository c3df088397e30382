// Calls the exports of the Rust core in a worker. Their types come from the generated bindings, so a
// new `#[wasm_bindgen]` function can be called with no change here.

import explorerUrl from "../../pkg/wasm/explorer.wasm?url";
import type * as Bindings from "../../pkg/wasm/heapfold.js";
import wholeUrl from "../../pkg/wasm/heapfold_bg.wasm?url";
import { moduleAt } from "./module.ts";
import type { Outcome } from "./outcome.ts";
import { type RunOptions, Supervisor } from "./supervisor.ts";

type Exports = Omit<typeof Bindings, "default" | "initSync" | "start" | "__wbg_reset_state">;

export interface Call {
  readonly name: keyof Exports;
  readonly args: readonly unknown[];
}

/** The exports that `xtask` keeps in the smaller module, which is all that a first verdict needs. */
const IN_EXPLORER = /^(decode|explain_outline|explain_ruling)$/;

export const explorerModule = moduleAt(explorerUrl);
const wholeModule = moduleAt(wholeUrl);

function supervisor(compile: () => Promise<WebAssembly.Module>): Supervisor<Call, unknown> {
  const spawn = () => new Worker(new URL("./engine.worker.ts", import.meta.url), { type: "module" });
  return new Supervisor({ spawn, compile });
}

/** A worker for each module, started by its first call. Calls that must not wait for each other take an engine each. */
export class Engine {
  readonly #explorer = supervisor(explorerModule);
  readonly #whole = supervisor(wholeModule);

  call<Name extends keyof Exports>(
    name: Name,
    args: Parameters<Exports[Name]>,
    options?: RunOptions,
  ): Promise<Outcome<ReturnType<Exports[Name]>>> {
    const runner = IN_EXPLORER.test(name) ? this.#explorer : this.#whole;
    return runner.run({ name, args }, options) as Promise<Outcome<ReturnType<Exports[Name]>>>;
  }

  /** Cancels every call made so far. */
  cancel(): void {
    this.#explorer.cancel();
    this.#whole.cancel();
  }
}
