// The few functions of z3's Emscripten module that are used, and the one safe way to run a script.

import type { Evaluate } from "./smtlib.ts";

type Pointer = number;

/** z3 forgets an interruption each time that it starts on a question, so one is sent again and again. */
const INTERRUPT_MILLIS = 20;

export interface Z3Module {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): Pointer;
  _free(pointer: Pointer): void;
  _Z3_global_param_reset_all(): void;
  _Z3_mk_config(): Pointer;
  _Z3_del_config(config: Pointer): void;
  _Z3_mk_context(config: Pointer): Pointer;
  _Z3_del_context(context: Pointer): void;
  _Z3_interrupt(context: Pointer): void;
  _set_noop_error_handler(context: Pointer): void;
  _async_Z3_eval_smtlib2_string(context: Pointer, script: Pointer): void;
  async_call(call: (context: Pointer, script: Pointer) => void, ...args: Pointer[]): Promise<string>;
}

/**
 * The package's own `eval_smtlib2_string` puts the script on the stack, and returns while another thread
 * still reads it, which corrupts a few calls in a thousand. Here it lives on the heap until z3 is done.
 */
export function evaluator(z3: Z3Module, stop?: AbortSignal): Evaluate {
  return async (script) => {
    stop?.throwIfAborted();
    // `:timeout` is global, and would outlive the context that set it.
    z3._Z3_global_param_reset_all();
    const config = z3._Z3_mk_config();
    const context = z3._Z3_mk_context(config);
    z3._Z3_del_config(config);
    z3._set_noop_error_handler(context);
    const bytes = new TextEncoder().encode(`${script}\0`);
    const pointer = z3._malloc(bytes.length);
    z3.HEAPU8.set(bytes, pointer);
    const watch = setInterval(() => stop?.aborted && z3._Z3_interrupt(context), INTERRUPT_MILLIS);
    try {
      return await z3.async_call(z3._async_Z3_eval_smtlib2_string, context, pointer);
    } finally {
      clearInterval(watch);
      z3._free(pointer);
      z3._Z3_del_context(context);
    }
  };
}
