// The command, for tests that compare the page with it.

import { spawnSync } from "node:child_process";
import { buildCommand } from "../../scripts/command.mjs";
import { test } from "./fixtures.js";

let command;

/** What `heapfold` prints. `npm test` has built it; otherwise the first call does. */
export function heapfold(args) {
  test.setTimeout(0);
  command ??= buildCommand("debug");
  return spawnSync(command, args, { encoding: "utf8" }).stdout;
}
