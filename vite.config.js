// Builds index.html and www/ into dist/. Every address in the result is relative, so any sub-path serves it.

import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  publicDir: "www/public",
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
  server: { watch: { ignored: ["**/target/**"] } },
  test: { include: ["tests/unit/**/*.test.{js,ts}"], testTimeout: 60_000 },
});
