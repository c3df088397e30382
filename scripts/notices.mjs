// The licence notices of other people's work that the site and the npm package contain, read from that work itself.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure, output, ROOT } from "./system.mjs";
import { TARGET } from "./toolchain.mjs";

/** @typedef {{ title: string, texts: string[] }} Work */
/**
 * @typedef {object} Metadata What is read of `cargo metadata`.
 * @property {{ id: string, name: string, version: string, license: string, manifest_path: string, targets: { kind: string[] }[] }[]} packages
 * @property {{ root: string, nodes: { id: string, deps: { pkg: string, dep_kinds: { kind: string | null }[] }[] }[] }} resolve
 */

/** @param {string[]} path */
const read = (...path) =>
  readFileSync(join(...path), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(/^\s*\n/, "")
    .trimEnd();

/** For a work that comes compiled, with no file of its notice. @param {string} title @param {string} copyright @returns {Work} */
function underMit(title, copyright) {
  const terms = read(ROOT, "LICENSE-MIT").replace(/^.*?(?=Permission is)/s, "");
  return { title: `${title} (MIT)`, texts: [`Copyright (c) ${copyright}\n\n${terms}`] };
}

/** @param {string} title @param {string} folder @returns {Work} */
export function workIn(title, folder) {
  const names = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(entry.name))
    .map(({ name }) => name);
  if (names.length === 0)
    throw new Failure(`${title} has no licence file in ${folder}, so it cannot be shipped`);
  return { title, texts: names.sort().map((name) => read(folder, name)) };
}

/** What the WebAssembly links: no macro, build script or test adds to it. @returns {Work[]} */
function crates() {
  const features = ["--no-default-features", "--features", "wasm", "--filter-platform", TARGET];
  const json = output("cargo", ["metadata", "--format-version", "1", "--locked", ...features]);
  if (!json) throw new Failure("`cargo metadata` failed, so the crates' licences cannot be listed");
  const { packages, resolve } = /** @type {Metadata} */ (JSON.parse(json));
  const macros = packages.filter(({ targets }) => targets.some(({ kind }) => kind.includes("proc-macro")));
  const linked = new Set([resolve.root]);
  for (const id of linked) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)?.deps ?? []) {
      if (dep_kinds.some(({ kind }) => kind === null) && !macros.some(({ id }) => id === pkg))
        linked.add(pkg);
    }
  }
  return [
    underMit("Rust's standard library", "The Rust Project Contributors"),
    underMit("dlmalloc, the standard library's allocator", "2014 Alex Crichton"),
    ...packages
      .filter(({ id }) => linked.has(id) && id !== resolve.root)
      .map((it) => workIn(`crate ${it.name} ${it.version} (${it.license})`, dirname(it.manifest_path))),
  ];
}

/** The lock file, unlike the bundler, knows of what workers import and of what a package has bundled. @returns {Work[]} */
function npmPackages() {
  /** @type {{ packages: Record<string, { version: string, license?: string, dev?: true, optional?: true, devOptional?: true }> }} */
  const lock = JSON.parse(read(ROOT, "package-lock.json"));
  const shipped = Object.entries(lock.packages)
    .filter(([path, { dev, optional, devOptional }]) => path && !dev && !optional && !devOptional)
    .map(([path, { version, license = "see below" }]) => {
      const name = path.replace(/.*node_modules\//, "");
      return workIn(`npm package ${name} ${version} (${license})`, join(ROOT, path));
    });
  const vite = read(ROOT, "node_modules", "vite", "LICENSE.md").replace(/\s*# Licenses of bundled.*/s, "");
  return [
    ...shipped,
    { title: "Vite's helpers for loading modules (MIT)", texts: [vite] },
    workIn("Rolldown's helpers for loading modules (MIT)", join(ROOT, "node_modules", "rolldown")),
  ];
}

/** A text that several works share is printed once. @param {string} subject @param {Work[]} works */
function document(subject, works) {
  /** @type {Map<string, string>} */
  const firstUse = new Map();
  const heapfold = {
    title: "heapfold (MIT OR Apache-2.0)",
    texts: [read(ROOT, "LICENSE-MIT"), read(ROOT, "LICENSE-APACHE")],
  };
  const sections = [heapfold, ...works].map(({ title, texts }) => {
    const bodies = texts.map((text) => {
      const words = text.replace(/\s+/g, " ").trim();
      const earlier = firstUse.get(words);
      if (earlier) return `"${text.trim().split("\n")[0]} …", word for word as under ${earlier}.`;
      firstUse.set(words, title);
      return text;
    });
    return [`${"=".repeat(78)}\n${title}\n${"=".repeat(78)}`, ...bodies].join("\n\n");
  });
  const contents = works.map(({ title }) => `  ${title}`).join("\n");
  // The mark tells a browser the encoding, which few hosts do.
  return `\uFEFF${subject} contains these works, whose notices follow its own.\n\n${contents}\n\n${sections.join("\n\n")}\n`;
}

export function packageNotices() {
  return document("The npm package heapfold", crates());
}

export function siteNotices() {
  return document("The site of heapfold", [
    ...npmPackages(),
    underMit("Emscripten's runtime, in z3's build", "2010-2014 Emscripten authors"),
    underMit("musl, in z3's build", "2005-2020 Rich Felker, et al."),
    ...crates(),
    { title: "The fonts Inter and STIX Two (OFL-1.1)", texts: [read(ROOT, "www", "fonts", "OFL.txt")] },
  ]);
}

/** The Vite plugin. @returns {import("vite").Plugin} */
export function notices() {
  const fileName = "notices.txt";
  return {
    name: "heapfold-notices",
    generateBundle() {
      this.emitFile({ type: "asset", fileName, source: siteNotices() });
    },
    configureServer({ middlewares }) {
      middlewares.use(`/${fileName}`, (_request, response) => response.end(siteNotices()));
    },
  };
}
