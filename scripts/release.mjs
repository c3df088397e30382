// The last step of the site's build: it names the release, and writes the service worker that caches it.

import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { filesUnder, ROOT, sha256 } from "./system.mjs";

/** @typedef {Map<string, string | Buffer>} Site */

const PAGE = "index.html";
const SERVICE_WORKER = "service-worker.js";
const RELEASE_TAG = /(<meta name="release" content=")[^"]*/;

/** Styles may be inline because CodeMirror writes its own. No style can load anything from another host. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** The page fetches z3's module itself, and only a phone that installs the site asks for these icons. */
const NEVER_CACHED = /\.bin$|^icon-\d+\.png$/;

/**
 * Makes a release of a map from names to contents, by rewriting its page and its service worker.
 * @param {Site} site
 */
export function seal(site) {
  const page = String(site.get(PAGE)).replace(RELEASE_TAG, "$1");
  const source = readFileSync(join(ROOT, "www", "engine", SERVICE_WORKER), "utf8");
  /** @type {Record<string, string>} */
  const files = {};
  /** @type {Record<string, string>} */
  const z3 = {};
  for (const [name, content] of site) {
    if (name === PAGE || name === SERVICE_WORKER || NEVER_CACHED.test(name)) continue;
    (name.startsWith("assets/z3") ? z3 : files)[name] = sha256(content, "base64");
  }
  const id = sha256(JSON.stringify([page, source, files, z3]), "hex").slice(0, 16);
  const marks = [
    id,
    ...Object.keys(files).filter((name) => name.startsWith("assets/") && page.includes(name)),
    "</noscript>",
  ];
  site.set(PAGE, page.replace(RELEASE_TAG, `$1${id}`));
  site.set(
    SERVICE_WORKER,
    `const RELEASE = ${JSON.stringify({ id, marks, files, z3 }, null, 2)};\n\n${source}`,
  );
  return site;
}

/** The files of a built site, as a map from names to contents. @param {string} folder @returns {Site} */
export function readSite(folder) {
  /** @param {string} file */
  const name = (file) => relative(folder, file).replaceAll(sep, "/");
  return new Map(filesUnder(folder).map((file) => [name(file), readFileSync(file)]));
}

/** The Vite plugin. @returns {import("vite").Plugin} */
export function release() {
  return {
    name: "heapfold-release",
    apply: "build",
    // The policy covers only what follows it, and the charset must come within the first kilobyte.
    transformIndexHtml(html) {
      const policy = `<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`;
      const charset = html.match(/<meta charset[^>]*>/)?.[0];
      if (!charset) throw new Error(`${PAGE} has no <meta charset> to put the security policy after`);
      return html.replace(charset, [charset, policy, '<meta name="release" content="" />'].join("\n    "));
    },
    writeBundle({ dir }) {
      if (!dir) throw new Error("a release needs an output folder");
      const site = seal(readSite(dir));
      for (const name of [PAGE, SERVICE_WORKER]) writeFileSync(join(dir, name), String(site.get(name)));
    },
  };
}
