// Installs the product in each way that is offered, outside the checkout, and has each copy decide the
// paper's example (i). The crate is taken from the last commit. This compiles it twice, so CI leaves it out.

import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installedChromium } from "./chromium.mjs";
import { EXE, Failure, npm, output, ROOT, run, say } from "./system.mjs";

const EXAMPLE = "Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y";

const PROGRAM = `import { check } from "heapfold";
const [report] = await check(${JSON.stringify(EXAMPLE)});
console.log(report.verdict);
`;

/** @param {string} route @param {unknown} verdict */
function expectValid(route, verdict) {
  if (verdict !== "valid") throw new Failure(`${route}: expected "valid", and got ${verdict}`);
  say(`${route}: valid`);
}

/** @param {string} route @param {string} scratch @param {string[]} source */
function installCommand(route, scratch, source) {
  const root = mkdtempSync(join(scratch, "root-"));
  run("cargo", ["install", "--root", root, "--target-dir", join(scratch, "target"), ...source], {
    cwd: scratch,
  });
  const line = output(join(root, "bin", `heapfold${EXE}`), ["check", "--json", "-e", EXAMPLE], {
    cwd: scratch,
  });
  expectValid(route, line && /** @type {{ verdict: string }} */ (JSON.parse(line)).verdict);
}

/** @param {string} scratch */
function tryCrate(scratch) {
  installCommand("cargo install --git", scratch, ["--git", pathToFileURL(ROOT).href, "heapfold"]);
  run("git", ["clone", "--quiet", ROOT, "clone"], { cwd: scratch });
  run("cargo", ["package", "--no-verify", "--target-dir", scratch], { cwd: join(scratch, "clone") });
  const folder = join(scratch, "package");
  const archive = readdirSync(folder).find((name) => name.endsWith(".crate"));
  if (!archive) throw new Failure("cargo package wrote no .crate file");
  run("tar", ["-xzf", archive], { cwd: folder });
  installCommand("cargo package", scratch, ["--path", join(folder, archive.replace(/\.crate$/, ""))]);
}

/** What the page at an address first prints, or its first error. @param {string} url */
async function printedBy(url) {
  const { chromium } = await import("@playwright/test");
  const browser = await chromium.launch({ executablePath: installedChromium() });
  try {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console", (message) => message.type() === "log");
    const thrown = new Promise((resolve) => page.on("pageerror", resolve));
    await page.goto(url);
    return await Promise.race([printed.then((message) => message.text()), thrown]);
  } finally {
    await browser.close();
  }
}

/** @param {string} scratch */
async function tryPackage(scratch) {
  const root = join(scratch, "project");
  mkdirSync(root);
  npm(["pack", "--pack-destination", root], { cwd: join(ROOT, "pkg") });
  const [archive] = readdirSync(root);
  writeFileSync(join(root, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(root, "main.js"), PROGRAM);
  writeFileSync(join(root, "typed.ts"), PROGRAM);
  writeFileSync(join(root, "index.html"), '<!doctype html><script type="module" src="/main.js"></script>');
  npm(["install", `./${archive}`, "vite@8", "typescript@7"], { cwd: root });
  npm(["exec", "--", "tsc", "--noEmit", "--strict", "--module", "nodenext", "typed.ts"], { cwd: root });
  expectValid("npm pack, under Node", output(process.execPath, ["main.js"], { cwd: root }));

  /** @type {typeof import("vite")} */
  const vite = await import(
    pathToFileURL(join(root, "node_modules", "vite", "dist", "node", "index.js")).href
  );
  await vite.build({ root });
  const servers = {
    built: () => vite.preview({ root }),
    "in development": async () => (await vite.createServer({ root })).listen(),
  };
  for (const [name, start] of Object.entries(servers)) {
    const server = await start();
    const verdict = await printedBy(/** @type {string} */ (server.resolvedUrls?.local[0])).finally(() =>
      server.close(),
    );
    expectValid(`npm pack, in a Vite project ${name}`, verdict);
  }
}

export async function tryInstalls() {
  const scratch = mkdtempSync(join(tmpdir(), "heapfold-"));
  try {
    await tryPackage(scratch);
    tryCrate(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
