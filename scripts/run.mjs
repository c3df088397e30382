// The commands behind `npm start`, `npm test` and `npm run …`.
// Each installs and builds whatever it needs first, so each works in a fresh clone.

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./chromium.mjs";
import { tryInstalls } from "./installs.mjs";
import { Failure, fingerprint, npm, ROOT, readIfThere, run, say, tool } from "./system.mjs";
import { buildWasm } from "./wasm.mjs";

const [command = "", ...words] = process.argv.slice(2);
const quick = words.includes("--quick");
const rest = words.filter((word) => word !== "--quick");

/** The page, then the JavaScript that is typed in JSDoc. */
const TYPED_PROJECTS = [".", "scripts", "bench", "pkg", "www/engine/tsconfig.service-worker.json"];

function install() {
  const stamp = join(ROOT, "node_modules", ".heapfold-stamp");
  const wanted = fingerprint(["package-lock.json"]);
  if (readIfThere(stamp) === wanted) return;
  npm(["ci", "--include=dev", "--prefer-offline"]);
  writeFileSync(stamp, wanted);
}

function wasm(options = { quick }) {
  install();
  buildWasm(options);
}

function build() {
  wasm();
  tool("vite", ["build"]);
}

const COMMANDS = {
  wasm,
  build,
  start() {
    build();
    tool("vite", ["preview", ...rest]);
  },
  dev() {
    wasm({ quick: true });
    tool("vite", rest);
  },
  test() {
    run("cargo", ["test", "--locked", "--all-features"]);
    build();
    tool("vitest", ["run"]);
    ensureChromium();
    tool("playwright", ["test"]);
  },
  browser() {
    build();
    ensureChromium();
    tool("playwright", ["test", ...rest]);
  },
  installs() {
    install();
    ensureChromium();
    return tryInstalls();
  },
  package() {
    buildWasm({ quick });
    for (const name of ["LICENSE-APACHE", "LICENSE-MIT"])
      copyFileSync(join(ROOT, name), join(ROOT, "pkg", name));
  },
  lint() {
    run("cargo", ["fmt", "--check"]);
    run("cargo", ["fmt", "--check", "--manifest-path", "xtask/Cargo.toml"]);
    run("cargo", ["clippy", "--locked", "--all-targets", "--all-features", "--", "-D", "warnings"]);
    wasm();
    tool("biome", ["ci"]);
    for (const project of TYPED_PROJECTS) tool("tsc", ["-p", project]);
  },
  format() {
    install();
    run("cargo", ["fmt"]);
    tool("biome", ["check", "--write"]);
  },
};

try {
  if (!Object.hasOwn(COMMANDS, command)) {
    throw new Failure(`the commands are ${Object.keys(COMMANDS).join(", ")}`);
  }
  await COMMANDS[/** @type {keyof typeof COMMANDS} */ (command)]();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  say(error.message);
  process.exitCode = 1;
}
