// Builds the command, for the tests and benchmarks that run it.

import { join, resolve } from "node:path";
import { EXE, ROOT, run } from "./system.mjs";

/**
 * The path of an up-to-date `heapfold`, for `"debug"` or `"release"`. The first is the one that `npm test` builds.
 * @param {"debug" | "release"} profile
 */
export function buildCommand(profile) {
  run("cargo", ["build", "--quiet", "--locked", profile === "release" ? "--release" : "--all-features"]);
  return join(resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target"), profile, `heapfold${EXE}`);
}
