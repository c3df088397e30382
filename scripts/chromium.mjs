// Finds a browser for the tests, and installs one where there is none.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { installFromDebian, onPath, tool } from "./system.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  join(process.env.PROGRAMFILES ?? "/", "Google", "Chrome", "Application", "chrome.exe"),
];

/** The path of an installed Chromium or Chrome. `undefined` leaves the choice to Playwright. */
export function installedChromium() {
  return process.env.HEAPFOLD_CHROMIUM ?? COMMANDS.map(onPath).find(Boolean) ?? APPLICATIONS.find(existsSync);
}

export function ensureChromium() {
  if (installedChromium() || installFromDebian(["chromium", "fonts-dejavu-core"])) return;
  tool("playwright", ["install", "chromium"]);
}
