// The wasm module in this thread, for the check of the lessons and for marking without a browser.

import { readFileSync } from "node:fs";

/** @import { Ask } from "../www/course/marking.ts" */

/** @param {URL} folder Where the module and its bindings are. */
export async function coreIn(folder) {
  /** @type {typeof import("../pkg/wasm/heapfold.js")} */
  const core = await import(/* @vite-ignore */ new URL("heapfold.js", folder).href);
  core.initSync({ module: readFileSync(new URL("heapfold_bg.wasm", folder)) });
  /** @type {Ask} */
  const ask = async (name, ...args) => {
    try {
      return Reflect.apply(core[name], undefined, args);
    } catch (error) {
      // A refusal is a plain `Error`. Anything else leaves the memory in an unknown state, which no mark may come from.
      if (/** @type {Error} */ (error).name !== "Error") core.__wbg_reset_state();
      throw error;
    }
  };
  return { ask, decode: core.decode };
}
