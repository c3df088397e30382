// Finds or installs a Rust compiler for wasm32-unknown-unknown.
//
// In order: a target that is already installed; the route that HEAPFOLD_TOOLCHAIN names; rustup, and
// Debian's packages where that fails. Debian's are unpacked into the cache, which needs no root, and
// their standard library is compiled from source with the crate.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CACHE, Failure, onPath, output, run, say } from "./system.mjs";

/** @typedef {{ name: string, cargo: string, flags: string[], env: Record<string, string> }} Toolchain */

export const TARGET = "wasm32-unknown-unknown";

const DEBIAN_TREE = join(CACHE, "debian");

/** @type {Toolchain} */
const SYSTEM = { name: "system", cargo: "cargo", flags: [], env: {} };

function targetIsInstalled() {
  const folder = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return folder !== undefined && existsSync(folder);
}

function fromRustup() {
  run("rustup", ["target", "add", TARGET]);
  return SYSTEM;
}

/**
 * Options that give apt fresh package lists of its own, so that the system's need not be current.
 * @param {string} folder
 */
function privateLists(folder) {
  mkdirSync(join(folder, "lists", "partial"), { recursive: true });
  const settings = [`Dir::State::Lists=${join(folder, "lists")}`, `Dir::Cache=${folder}`];
  const options = settings.flatMap((setting) => ["-o", setting]);
  run("apt-get", [...options, "-qq", "update"]);
  return options;
}

/**
 * The compiler's packages, whose names carry versions, and the libraries that this machine lacks.
 * @param {string[]} apt
 */
function debianPackages(apt) {
  const env = { LC_ALL: "C" };
  /** @param {string} name @param {RegExp} pattern */
  const dependency = (name, pattern) => {
    const found = output("apt-cache", [...apt, "depends", name], { env })?.match(pattern)?.[1];
    if (!found) throw new Failure(`apt does not offer ${name}: install Rust with rustup instead`);
    return found;
  };
  const library = dependency("libstd-rust-web-dev", /Depends: (libstd-rust-web-[\d.]+)/);
  const llvm = dependency(library, /Depends: libllvm(\d+)/);
  const compiler = ["rustc-web", "cargo-web", "rust-web-src", "libstd-rust-web-dev", library];
  const wanted = [...compiler, `libllvm${llvm}`, `lld-${llvm}`];
  const plan = output("apt-get", [...apt, "-s", "--no-install-recommends", "install", ...wanted], { env });
  const missing = [...(plan ?? "").matchAll(/^Inst (\S+) \(/gm)].map(
    (match) => /** @type {string} */ (match[1]),
  );
  return [...new Set([...wanted, ...missing])];
}

/** The tree appears by one rename, so an interrupted download leaves nothing half done. */
function unpackDebian() {
  if (!onPath("apt-get")) throw new Failure("Debian's route needs apt: install Rust with rustup instead");
  say(`unpacking Debian's Rust compiler into ${DEBIAN_TREE} (about 140 MB, once)`);
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, "download-"));
  try {
    const apt = [...privateLists(scratch), "-o", "APT::Sandbox::User=root"];
    run("apt-get", [...apt, "-q", "download", ...debianPackages(apt)], { cwd: scratch });
    for (const archive of readdirSync(scratch).filter((name) => name.endsWith(".deb"))) {
      run("dpkg", ["-x", archive, "tree"], { cwd: scratch });
    }
    if (!existsSync(DEBIAN_TREE)) renameSync(join(scratch, "tree"), DEBIAN_TREE);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function fromDebian() {
  if (!existsSync(DEBIAN_TREE)) unpackDebian();
  const lib = join(DEBIAN_TREE, "usr", "lib");
  const bin = join(DEBIAN_TREE, "usr", "bin");
  /** @param {RegExp} pattern */
  const inLib = (pattern) => join(lib, readdirSync(lib).find((name) => pattern.test(name)) ?? "");
  return {
    name: "debian",
    cargo: join(bin, "cargo"),
    flags: ["-Zbuild-std=std,panic_abort"],
    env: {
      LD_LIBRARY_PATH: [lib, inLib(/-linux-gnu/)].join(delimiter),
      RUSTC: join(bin, "rustc"),
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(inLib(/^llvm-/), "bin", "wasm-ld"),
    },
  };
}

/** How to call cargo for the wasm target. @returns {Toolchain} */
export function wasmToolchain() {
  if (!onPath("cargo")) throw new Failure("Rust is needed, and cargo is not on the PATH: see rustup.rs");
  if (targetIsInstalled()) return SYSTEM;
  const route = process.env.HEAPFOLD_TOOLCHAIN;
  if (route === "rustup") return fromRustup();
  if (route === "debian") return fromDebian();
  if (route) throw new Failure(`HEAPFOLD_TOOLCHAIN is "${route}", and must be rustup or debian`);
  if (existsSync(DEBIAN_TREE)) return fromDebian();
  try {
    return fromRustup();
  } catch (error) {
    say(`${/** @type {Error} */ (error).message}; trying Debian's packages`);
    return fromDebian();
  }
}
