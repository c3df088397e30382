// The commands behind `npm start`, `npm test` and `npm run …`.
// Each installs and builds whatever it needs first, so each works in a fresh clone.

import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./chromium.mjs";
import { ENGINES, ensureEngine } from "./engines.mjs";
import { tryInstalls } from "./installs.mjs";
import { buildMarker, MARKER } from "./marker.mjs";
import { packageNotices } from "./notices.mjs";
import { Failure, fingerprint, npm, ROOT, readIfThere, run, say, tool } from "./system.mjs";
import { buildWasm, xtask } from "./wasm.mjs";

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
  tools() {
    xtask();
    ensureEngine("firefox");
    ensureChromium();
  },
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
  engines() {
    const named = rest.filter((word) => Object.hasOwn(ENGINES, word));
    const names = named.length > 0 ? named : Object.keys(ENGINES);
    build();
    names.forEach(ensureEngine);
    const projects = names.map((name) => `--project=${name}*`);
    const others = rest.filter((word) => !named.includes(word));
    tool("playwright", ["test", "--config", "tests/engines", ...others, ...projects]);
  },
  bench() {
    install();
    run(process.execPath, ["bench/run.mjs", ...rest]);
  },
  installs() {
    install();
    ensureChromium();
    return tryInstalls();
  },
  async mark() {
    // What is built on the way must not get into the marks, which go to the same output.
    npm(["run", "--silent", "wasm"], { stdio: ["ignore", "ignore", "inherit"] });
    await buildMarker();
    const options = /** @type {const} */ ({ cwd: process.env.INIT_CWD, stdio: "inherit" });
    process.exitCode = spawnSync(process.execPath, [MARKER, ...rest], options).status ?? 1;
  },
  async package() {
    wasm();
    await buildMarker();
    for (const name of ["LICENSE-APACHE", "LICENSE-MIT"])
      copyFileSync(join(ROOT, name), join(ROOT, "pkg", name));
    writeFileSync(join(ROOT, "pkg", "NOTICES.txt"), packageNotices());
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
