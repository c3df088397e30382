// z3.wasm as a second solver. None of its files is fetched before it has been chosen.

import { whyNoThreads } from "./isolation.ts";
import { compileStream, once } from "./module.ts";
import { describe, failed, type Outcome } from "./outcome.ts";
import { Unavailable } from "./protocol.ts";
import type { Z3Answer } from "./smtlib.ts";
import { type RunOptions, Supervisor } from "./supervisor.ts";
import { fetchZ3, watchers } from "./z3-files.ts";

export type { Z3Answer };

export interface Query {
  readonly script: string;
  readonly seconds: number;
}

export interface SolveOptions extends RunOptions {
  readonly seconds: number;
  /** Told of the download, in bytes, while this request waits for it. */
  readonly onProgress?: (loaded: number, total: number) => void;
}

const z3Module = once(async () => {
  const packed = await fetchZ3();
  // These bytes have been checked, so a failure is the browser's.
  return compileStream(packed.stream().pipeThrough(new DecompressionStream("gzip"))).catch(
    (error: unknown) => {
      throw new Unavailable(`This browser cannot compile z3 (${describe(error)}).`);
    },
  );
});

export class Z3 {
  readonly #supervisor = new Supervisor<Query, Z3Answer>({
    spawn: () => new Worker(new URL("./smt.worker.ts", import.meta.url), { type: "module" }),
    compile: z3Module,
    hasThreads: true,
  });

  /**
   * Whether the assertions of an SMT-LIB script are satisfiable; its own `check-sat` is ignored.
   * On a host without the headers for isolation, the first call reloads the page, which loses nothing.
   */
  async solve(script: string, options: SolveOptions): Promise<Outcome<Z3Answer>> {
    const { signal, seconds, onProgress } = options;
    const obstacle = await whyNoThreads(signal);
    if (signal?.aborted) return { kind: "cancelled" };
    if (obstacle) return failed("unavailable", obstacle);
    const watcher = (loaded: number, total: number) => signal?.aborted || onProgress?.(loaded, total);
    watchers.add(watcher);
    const outcome = await this.#supervisor.run({ script, seconds }, options);
    watchers.delete(watcher);
    return outcome;
  }
}
