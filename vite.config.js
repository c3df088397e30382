// Builds index.html and www/ into dist/. Every address in the result is relative, so any sub-path serves it.

/// <reference types="vitest/config" />

import { defineConfig } from "vite";
import { checkLessons } from "./scripts/lessons.mjs";
import { notices } from "./scripts/notices.mjs";
import { release } from "./scripts/release.mjs";
import { z3Files } from "./scripts/z3.mjs";

/** With these, z3 needs neither the service worker nor a reload. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export default defineConfig({
  base: "./",
  publicDir: "www/public",
  plugins: [checkLessons(), z3Files(), notices(), release()],
  build: {
    // `www/public/browser-check.js` turns older ones away.
    target: ["chrome111", "firefox115", "safari16.4"],
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
  server: { headers, watch: { ignored: ["**/target/**"] } },
  test: { include: ["tests/{unit,release}/**/*.test.{js,ts}"], testTimeout: 60_000 },
});
