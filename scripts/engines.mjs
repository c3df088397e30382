// Finds Firefox and WebKit for `npm run test:engines`, and installs Debian's where they are missing.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Failure, installFromDebian, onPath } from "./system.mjs";

const FIREFOX_APPLICATIONS = [
  "/Applications/Firefox.app/Contents/MacOS/firefox",
  join(process.env.PROGRAMFILES ?? "/", "Mozilla Firefox", "firefox.exe"),
];

export function installedFirefox() {
  const found = onPath("firefox-esr") ?? onPath("firefox") ?? FIREFOX_APPLICATIONS.find(existsSync);
  return process.env.HEAPFOLD_FIREFOX ?? found;
}

/** WebKitGTK's own small browser, if its driver and a display for it are there too. */
export function installedWebKit() {
  if (!onPath("WebKitWebDriver") || !onPath("xvfb-run")) return undefined;
  const architectures = readdirSync("/usr/lib").filter((name) => name.includes("-linux-"));
  const folders = [...architectures.map((name) => join("/usr/lib", name)), "/usr/lib", "/usr/libexec"];
  const versions = ["webkit2gtk-4.1", "webkit2gtk-4.0", "webkitgtk-6.0"];
  return folders
    .flatMap((folder) => versions.map((name) => join(folder, name, "MiniBrowser")))
    .find(existsSync);
}

/** @type {Record<string, { find: () => string | undefined, packages: string[] }>} */
export const ENGINES = {
  firefox: { find: installedFirefox, packages: ["firefox-esr"] },
  webkit: { find: installedWebKit, packages: ["webkit2gtk-driver", "xvfb", "xauth", "dbus-x11"] },
};

/** @param {string} name */
export function ensureEngine(name) {
  const { find, packages } = /** @type {(typeof ENGINES)[string]} */ (ENGINES[name]);
  if (find() || installFromDebian(packages)) return;
  throw new Failure(`${name} was not found; on Debian it is \`apt-get install ${packages.join(" ")}\``);
}
