// Builds index.html and www/ into dist/. Every address in the result is relative, so any sub-path serves it.

/// <reference types="vitest/config" />

import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { defineConfig } from "vite";
import { checkLessons } from "./scripts/lessons.mjs";
import { release } from "./scripts/release.mjs";

const z3Wasm = createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm");

/** With these, z3 needs neither the service worker nor a reload. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  base: "./",
  publicDir: "www/public",
  plugins: [checkLessons(), release()],
  define: { Z3_WASM_BYTES: statSync(z3Wasm).size },
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
  server: { headers, watch: { ignored: ["**/target/**"] } },
  test: { include: ["tests/unit/**/*.test.{js,ts}"], testTimeout: 60_000 },
});
