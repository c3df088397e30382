// The package's whole public surface; index.d.ts documents it.

import init, * as core from "./wasm/heapfold.js";

/** @import * as Public from "./index.js" */
/** @typedef {"check" | "verify"} Name */

/**
 * @type {Record<keyof Public.Options, [fallback: unknown, accepts: (value: unknown) => boolean, wanted: string]>}
 */
const OPTIONS = {
  method: [
    "auto",
    (value) => ["auto", "translation", "direct"].some((method) => method === value),
    '"auto", "translation" or "direct"',
  ],
  frame: [true, (value) => typeof value === "boolean", "true or false"],
  prune: [true, (value) => typeof value === "boolean", "true or false"],
  timeout: [10, (value) => typeof value === "number" && value > 0, "a positive number of seconds"],
};

/** @param {unknown} options @returns {Required<Public.Options>} */
function complete(options) {
  if (typeof options !== "object" || options === null) throw new TypeError("the options must be an object");
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(OPTIONS, name));
  if (unknown)
    throw new TypeError(`heapfold has no option "${unknown}"; it has ${Object.keys(OPTIONS).join(", ")}`);
  const entries = Object.entries(OPTIONS).map(([name, [fallback, accepts, wanted]]) => {
    const value = /** @type {Record<string, unknown>} */ (options)[name] ?? fallback;
    if (!accepts(value)) throw new TypeError(`the option "${name}" must be ${wanted}`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/**
 * The same data with objects in place of maps. `Object.fromEntries` makes even `__proto__` a plain field.
 * @param {unknown} value @returns {unknown}
 */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  /** @type {[string, unknown][]} */
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([name, field]) => [name, plain(field)]));
}

/** @param {Name} name @param {string | Uint8Array} input @param {Required<Public.Options>} settings */
function answer(name, input, settings) {
  let text;
  try {
    text = typeof input === "string" ? input : core.decode(input);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    const { message } = /** @type {Error} */ (error);
    return [{ line: 1, verdict: "error", message, column: 1, micros: 0 }];
  }
  return plain(core[name](text, settings));
}

/** Engines compile a function at its first call. These reach most of the solver, so `micros` leaves that out. */
const WARM_UP = `Array(a, b) * c -> 1 |- Ex y, v. y -> v * Array(y+1, b) * c -> 1 | Array(a, b) * c -> 1 & a = b
  Array(a, b) * c -> d |- Ex y, v. y < v & Array(a, y) * y+1 -> 0 * c -> v`;

async function load() {
  await init();
  core.check(WARM_UP, complete({}));
}

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {Name} name @param {string | Uint8Array} input @param {Public.Options} options */
async function run(name, input, options) {
  if (typeof input !== "string" && !(input instanceof Uint8Array)) {
    throw new TypeError("heapfold takes a string, or the bytes of a file as a Uint8Array");
  }
  const settings = complete(options);
  loading ??= load().catch((/** @type {unknown} */ error) => {
    loading = undefined;
    throw error;
  });
  await loading;
  try {
    return answer(name, input, settings);
  } catch (error) {
    // A trap leaves the module's memory in an unknown state, and no later verdict may come from that.
    core.__wbg_reset_state();
    throw error;
  }
}

/** @type {typeof Public.check} */
export function check(input, options = {}) {
  return /** @type {Promise<Public.Report[]>} */ (run("check", input, options));
}

/** @type {typeof Public.verify} */
export function verify(input, options = {}) {
  return /** @type {Promise<Public.Verification[]>} */ (run("verify", input, options));
}
