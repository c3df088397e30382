// Builds the crate into pkg/wasm/: the WebAssembly module, its JavaScript bindings and their types.
// A stamp of the sources and the profile stands beside them, and an unchanged build is skipped.

import { copyFileSync, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { CACHE, EXE, fingerprint, ROOT, readIfThere, run, say } from "./system.mjs";
import { TARGET, wasmToolchain } from "./toolchain.mjs";

const OUTPUT = join(ROOT, "pkg", "wasm");
const STAMP = join(OUTPUT, ".stamp");
const INPUTS = ["src", "Cargo.toml", "Cargo.lock", "xtask/src", "scripts/wasm.mjs"];

/** As much as a native main thread has. The linker's default of 1 MiB is too little for deep formulas. */
const STACK_BYTES = 8 << 20;

/** Past this an allocation fails, which ends one worker and not the tab. The memory budget is far below it. */
const MEMORY_BYTES = 1 << 30;

/** The generator of bindings, compiled once for each version of its sources. */
export function xtask() {
  const program = join(CACHE, `xtask-${fingerprint(["xtask/src", "xtask/Cargo.lock"])}${EXE}`);
  if (!existsSync(program)) {
    const target = join(CACHE, "xtask");
    run("cargo", ["build", "--locked", "--manifest-path", "xtask/Cargo.toml", "--target-dir", target]);
    const copy = `${program}.${process.pid}`;
    copyFileSync(join(target, "debug", `xtask${EXE}`), copy);
    renameSync(copy, program);
  }
  return program;
}

/** @param {string} profile */
function compile(profile) {
  const { name, cargo, flags, env } = wasmToolchain();
  const folder = join(ROOT, "target", `wasm-${name}`);
  const crate = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "wasm"];
  const target = ["--target", TARGET, "--target-dir", folder, "--profile", profile];
  const limits = [`-Clink-arg=-zstack-size=${STACK_BYTES}`, `-Clink-arg=--max-memory=${MEMORY_BYTES}`];
  // The cut of the smaller module follows the relocations.
  const links = [...limits, "-Clink-arg=--emit-relocs"];
  // Panic messages name source files, and a published site should not name its builder's folders.
  const remap = [homedir(), CACHE].map((prefix) => `--remap-path-prefix=${prefix}=`);
  run(cargo, ["rustc", ...crate, ...target, ...flags, "--", ...links], {
    env: { ...env, CARGO_ENCODED_RUSTFLAGS: remap.join("\x1f") },
  });
  return join(folder, TARGET, profile, "heapfold.wasm");
}

/** `quick` compiles incrementally and optimises little. @param {{ quick: boolean }} options */
export function buildWasm({ quick }) {
  const profile = quick ? "wasm-quick" : "wasm";
  if (readIfThere(STAMP) === fingerprint(INPUTS, profile)) return;
  say(`building pkg/wasm with the profile ${profile}`);
  const stamp = fingerprint(INPUTS, profile);
  const module = compile(profile);
  rmSync(STAMP, { force: true });
  run(xtask(), [module, OUTPUT, ...(quick ? ["--keep-names"] : [])]);
  writeFileSync(STAMP, stamp);
}
