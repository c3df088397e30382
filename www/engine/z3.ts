// z3.wasm as a second solver. None of its files is fetched before the first call of `solve`.

import wasmUrl from "z3-solver/build/z3-built.wasm?url";
import { moduleAt } from "./module.ts";
import { isolate } from "./offline.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { Z3Answer } from "./smtlib.ts";
import { type RunOptions, Supervisor } from "./supervisor.ts";

export type { Z3Answer };

/** The size of z3's module, from the build. A host that compresses it reports another length. */
declare const Z3_WASM_BYTES: number;

export interface Query {
  readonly script: string;
  readonly seconds: number;
}

export interface SolveOptions extends RunOptions {
  readonly seconds: number;
  /** Told of the download, in bytes, while this request waits for it. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

const UNAVAILABLE = failed(
  "unavailable",
  "z3 needs a cross-origin isolated page, and the browser cannot isolate this one.",
);

const watchers = new Set<SolveOptions>();

const z3Module = moduleAt(wasmUrl, (loaded) => {
  for (const { onProgress, signal } of watchers) {
    if (!signal?.aborted) onProgress?.(loaded, Z3_WASM_BYTES);
  }
});

export class Z3 {
  readonly #supervisor = new Supervisor<Query, Z3Answer>({
    spawn: () => new Worker(new URL("./z3.worker.ts", import.meta.url), { type: "module" }),
    compile: z3Module,
  });

  /**
   * Whether the assertions of an SMT-LIB script are satisfiable; its own `check-sat` is ignored.
   * On a host without the headers for isolation, the first call reloads the page, which loses nothing.
   */
  async solve(script: string, options: SolveOptions): Promise<Outcome<Z3Answer>> {
    const isolated = await isolate(options.signal);
    if (options.signal?.aborted) return { kind: "cancelled" };
    if (!isolated) return UNAVAILABLE;
    const watcher = { ...options };
    watchers.add(watcher);
    const outcome = await this.#supervisor.run({ script, seconds: options.seconds }, options);
    watchers.delete(watcher);
    return outcome;
  }
}
