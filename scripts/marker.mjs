// Bundles `mark-command.mjs` into pkg/mark.js, with the page's own code for marking, which Node cannot load as it is.

import { join } from "node:path";
import { ROOT } from "./system.mjs";

export const MARKER = join(ROOT, "pkg", "mark.js");

export async function buildMarker() {
  const { build } = await import("vite");
  await build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    ssr: { noExternal: true },
    build: {
      ssr: "scripts/mark-command.mjs",
      target: "node20",
      outDir: "pkg",
      emptyOutDir: false,
      license: { fileName: "LICENSE-BUNDLED.md" },
      rolldownOptions: { output: { entryFileNames: "mark.js" } },
    },
  });
}
