// What every script needs of the machine: its folders, running programs, and telling whether files changed.
// Only Node's own modules are used here, because this runs before `npm ci`.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Holds the tools that every checkout can share. Deleting it is always safe. */
export const CACHE =
  process.env.HEAPFOLD_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "heapfold");

export const EXE = process.platform === "win32" ? ".exe" : "";

/** A failure whose message says all that the user needs: it is printed with no stack. */
export class Failure extends Error {}

/** The code of one of Node's errors. @param {unknown} error */
export const codeOf = (error) => /** @type {NodeJS.ErrnoException | undefined} */ (error)?.code;

/** @param {string} message */
export function say(message) {
  console.error(`heapfold: ${message}`);
}

/** @param {string} program @param {string[]} args @param {Options} options */
function spawn(program, args, { env, ...options }) {
  return spawnSync(program, args, { cwd: ROOT, env: { ...process.env, ...env }, ...options });
}

/**
 * Runs a program on this terminal, and throws unless it succeeds.
 * @param {string} program @param {string[]} args @param {Options} options
 */
export function run(program, args, options = {}) {
  const { error, status, signal } = spawn(program, args, { stdio: "inherit", ...options });
  if (codeOf(error) === "ENOENT") throw new Failure(`${program} is needed, and is not on the PATH`);
  if (status !== 0) {
    throw new Failure(`\`${[program, ...args].join(" ")}\` failed (${error?.message ?? signal ?? status})`);
  }
}

/**
 * What a program prints, or `undefined` if it is missing or fails.
 * @param {string} program @param {string[]} args @param {Options} options
 */
export function output(program, args, options = {}) {
  const { status, stdout } = spawn(program, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
  return status === 0 ? String(stdout).trim() : undefined;
}

/** @param {string[]} args @param {Options} options */
export function npm(args, options = {}) {
  run("npm", args, { shell: process.platform === "win32", ...options });
}

/**
 * Runs the command of an installed npm package.
 * @param {string} name @param {string[]} args @param {Options} options
 */
export function tool(name, args, options = {}) {
  npm(["exec", "--no", "--", name, ...args], options);
}

/** Installs packages if this is Debian's root, and says whether it did. @param {string[]} packages */
export function installFromDebian(packages) {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return false;
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  const options = ["-qq", "-o", "DPkg::Lock::Timeout=600", "-o", "Acquire::Retries=3"];
  run("apt-get", [...options, "update"], { env });
  run("apt-get", [...options, "-y", "--no-install-recommends", "install", ...packages], { env });
  return true;
}

/** @param {string} name */
export function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name + EXE)).find(existsSync);
}

/** The files at or under a path, in a fixed order. @param {string} path @returns {string[]} */
export function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/**
 * A hash of some paths of the checkout, names and contents, and of any further words.
 * @param {string[]} paths @param {string[]} words
 */
export function fingerprint(paths, ...words) {
  const hash = createHash("sha256").update(JSON.stringify(words));
  for (const file of paths.flatMap((path) => filesUnder(join(ROOT, path)))) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file));
  }
  return hash.digest("hex").slice(0, 16);
}

/** @param {string | Buffer} content @param {"base64" | "hex"} encoding */
export const sha256 = (content, encoding) => createHash("sha256").update(content).digest(encoding);

/** @param {string} file */
export function readIfThere(file) {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}
