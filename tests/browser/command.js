// The command, for tests that compare the page with it.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { EXE, ROOT, run } from "../../scripts/system.mjs";
import { test } from "./fixtures.js";

const COMMAND = join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug", `heapfold${EXE}`);

/** What `heapfold` prints. `npm test` has built it; otherwise the first call does. */
export function heapfold(args) {
  if (!existsSync(COMMAND)) {
    test.setTimeout(0);
    run("cargo", ["build"]);
  }
  return spawnSync(COMMAND, args, { encoding: "utf8" }).stdout;
}
