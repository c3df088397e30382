// Ships z3's module gzipped, since it is more than some hosts take in one file, and not every host compresses.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { normalizePath } from "vite";
import { fingerprint, ROOT, sha256 } from "./system.mjs";

const ID = "virtual:z3";
const BUILT = "node_modules/z3-solver/build/z3-built";

/** Its name does not end in `.gz`, which some hosts take for an encoding that the browser is to undo. */
function packedModule() {
  const folder = join(ROOT, "node_modules", ".cache", `z3-${fingerprint([`${BUILT}.wasm`])}`);
  const file = join(folder, "z3-built.wasm.bin");
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, gzipSync(readFileSync(join(ROOT, `${BUILT}.wasm`))));
    renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}

/** @param {string} name @param {string} file @param {string} type */
function exported(name, file, type) {
  const content = readFileSync(file);
  const facts = JSON.stringify({ hash: sha256(content, "base64"), bytes: content.length, type });
  return `import ${name}_URL from ${JSON.stringify(`${normalizePath(file)}?url`)};
    export const ${name} = { url: ${name}_URL, ...${facts} };`;
}

/** The Vite plugin, which gives the module that `www/engine/z3-build.d.ts` declares. @returns {import("vite").Plugin} */
export function z3Files() {
  return {
    name: "heapfold-z3",
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    load(id) {
      if (id !== `\0${ID}`) return undefined;
      const script = exported("SCRIPT", join(ROOT, `${BUILT}.js`), "text/javascript");
      return `${script}\n${exported("MODULE", packedModule(), "application/octet-stream")}`;
    },
  };
}
