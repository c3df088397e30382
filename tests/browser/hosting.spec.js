// The built site on the plainest of hosts.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildCommand } from "../../scripts/command.mjs";
import { readSite } from "../../scripts/release.mjs";
import { readDist } from "../../scripts/static-host.mjs";
import { filesUnder, ROOT } from "../../scripts/system.mjs";
import { expect, linkTo, test } from "./fixtures.js";
import { expectText, INVALID, notice, paste, status, VALID } from "./handles.js";

const PAPER = join(process.env.HEAPFOLD_CORPUS ?? join(ROOT, "..", "shared", "corpus"), "paper");

test("a link gives the verdict and the steps, under a sub-path with no special headers", async ({ page }) => {
  await page.goto(linkTo(VALID));
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  await expect(page.getByRole("tree").getByRole("treeitem").first()).toBeVisible();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
});

test("no file is more than a host takes, and z3 is 10 MB at most as it lies", () => {
  const files = [...readSite(join(ROOT, "dist"))];
  const z3 = files.filter(([name]) => /^assets\/(z3-built|smt\.worker)/.test(name));
  expect(z3).toHaveLength(3);
  expect(z3.reduce((sum, [, bytes]) => sum + bytes.length, 0)).toBeLessThanOrEqual(10e6);
  // A build with `--quick` has a much larger module, with its functions' names, and is not for publishing.
  const isQuick = (bytes) =>
    WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "name").length > 0;
  const large = files.filter(
    ([name, bytes]) => bytes.length > 25 << 20 && !(name.includes("heapfold_bg") && isQuick(bytes)),
  );
  expect(large.map(([name]) => name)).toEqual([]);
});

test("the foot links to the notices of the packages, the crates, z3 and the fonts", async ({
  page,
  context,
}) => {
  await page.goto("./");
  const opened = context.waitForEvent("page");
  await page.getByRole("contentinfo").getByRole("link", { name: "Licences" }).click();
  const text = (await opened).locator("body");
  for (const holder of [
    "Marijn Haverbeke",
    "Jason Miller",
    "Microsoft Corporation",
    "Alex Crichton",
    "The Inter Project",
  ]) {
    await expect(text).toContainText(holder);
  }
});

test("the site can be installed, from its own folder", async ({ page, context, site }) => {
  await page.goto("./");
  const browser = await context.newCDPSession(page);
  const { errors, manifest } = await browser.send("Page.getAppManifest");
  expect(errors).toEqual([]);
  expect(manifest).toMatchObject({ name: "heapfold", startUrl: site.url, scope: site.url });
  const { installabilityErrors } = await browser.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  const touchIcon = await page.locator("link[rel=apple-touch-icon]").evaluate((link) => link.href);
  for (const url of [touchIcon, ...manifest.icons.map((icon) => icon.url)]) {
    expect((await page.request.get(url)).headers()["content-type"]).toMatch(/^image/);
  }
});

for (const [lack, removal, sentence] of [
  ["a method", "delete Array.prototype.toSpliced", /^This browser is too old.*Firefox \d+/],
  ["a class", "delete window.DecompressionStream", /^This browser is too old/],
  ["WebAssembly", "delete window.WebAssembly", /WebAssembly, which is turned off/],
]) {
  test(`a browser that lacks ${lack} gets one sentence`, async ({ page }) => {
    await page.addInitScript(removal);
    await page.goto("./");
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await expect(page.getByRole("alert")).toHaveText(sentence);
    await expect(page.locator("#page *")).toHaveCount(1);
  });
}

test("the page opened as a file says that it needs a server", async ({ page, origins }) => {
  origins.add("null");
  await page.goto(pathToFileURL(join(ROOT, "dist", "index.html")).href);
  await expect(page.getByRole("alert")).toHaveText(/put its folder on a web server/);
});

test("files of each benchmark set get the command's verdict", async ({ page }) => {
  if (!existsSync(PAPER)) console.log("skipped: the corpus set paper was not found");
  test.skip(!existsSync(PAPER));
  // The command may have to be compiled first.
  test.setTimeout(0);
  const command = buildCommand("debug");
  const files = filesUnder(PAPER).filter((file) => file.endsWith(".sli"));
  const sets = new Set(files.map((file) => basename(dirname(file))));
  expect(sets.size).toBe(4);
  for (const set of sets) {
    const ofSet = files.filter((file) => basename(dirname(file)) === set);
    for (const file of [ofSet[0], ofSet.at(-1)]) {
      const { verdict } = JSON.parse(spawnSync(command, ["check", "--json", file]).stdout);
      expect(verdict).toMatch(/valid$/);
      await page.goto("about:blank");
      await page.goto(linkTo(readFileSync(file, "utf8")));
      await expect(status(page), file).toHaveText(new RegExp(`^${verdict}`, "i"));
    }
  }
});

test("the security policy stops inline scripts and event handlers", async ({ page, faults }) => {
  await page.goto("./");
  await page.evaluate(() => {
    const script = Object.assign(document.createElement("script"), { text: "window.ran = true" });
    const link = document.createElement("span");
    link.setAttribute("onclick", "window.ran = true");
    document.body.append(script, link);
    link.click();
  });
  await expect.poll(() => faults.length).toBe(2);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  faults.length = 0;
});

test("the page works where storage is forbidden, and says that it keeps no draft", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("forbidden", "SecurityError");
    };
    for (const area of ["localStorage", "sessionStorage"]) Object.defineProperty(window, area, { get });
    Object.defineProperty(navigator, "serviceWorker", { get });
  });
  await page.goto("./");
  await paste(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid/);
  await expect(notice(page, "did not let the draft be stored")).toBeVisible();
  await page.reload();
  await expectText(page, INVALID);
});

test("the first verdict does not wait for the module that the steps need", async ({ page, site }) => {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  site.read = async (name) => {
    if (name.includes("heapfold_bg")) await held;
    return readDist(name);
  };
  await page.goto("./");
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(page.getByRole("tree")).toHaveCount(0);
  release();
  await expect(page.getByRole("tree")).toBeVisible();
});
