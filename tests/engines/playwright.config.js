// `npm run test:engines`: one suite against dist/, in the browsers that Playwright's own fixtures do not drive.

import { defineConfig } from "@playwright/test";

export default defineConfig({
  testMatch: "suite.js",
  outputDir: "../../test-results/engines",
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  timeout: 240_000,
  expect: { timeout: 90_000 },
  projects: [{ name: "firefox" }, { name: "webkit" }, { name: "webkit-unshared", grep: /honest reason/ }],
});
