// The browser tests run against dist/, which tests/browser/fixtures.js serves.

import { defineConfig } from "@playwright/test";
import { installedChromium } from "./scripts/chromium.mjs";

export default defineConfig({
  testDir: "tests",
  testMatch: "*.spec.js",
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: { launchOptions: { executablePath: installedChromium(), args: ["--disable-gpu", "--disable-quic"] } },
});
