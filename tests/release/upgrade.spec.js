// From the service worker of release 0.1.0 to today's. A small page stands in for the released one, and greets as it did.

import { readFileSync } from "node:fs";
import { readDist } from "../../scripts/static-host.mjs";
import { sha256 } from "../../scripts/system.mjs";
import { expect, linkTo, test } from "../browser/fixtures.js";
import { cached, offline, status, VALID } from "../browser/handles.js";
import { changing, emptyCaches, stalled, update } from "../browser/hosts.js";

const ID = "0123456789abcdef";
const Z3 = "assets/z3-built-released.wasm";

const FILES = {
  "assets/index-released.js": `const workers = navigator.serviceWorker;
    workers.onmessage = ({ data }) => (document.title = data === "${ID}" ? "Current" : "Outdated");
    workers.oncontrollerchange = () => workers.controller.postMessage("${ID}");
    workers.register("service-worker.js");`,
  "assets/later-released.js": "a part that is loaded later",
  "icon.svg": "<svg/>",
};

const hashes = Object.entries(FILES).map(([name, text]) => [name, `sha256-${sha256(text, "base64")}`]);
const release = { id: ID, files: Object.fromEntries(hashes), z3: { [Z3]: "sha256-unchecked" } };

const RELEASED = {
  ...FILES,
  [Z3]: "damaged",
  "index.html": `<!doctype html><meta name="release" content="${ID}"><script src="assets/index-released.js"></script>`,
  "service-worker.js": `const RELEASE = ${JSON.stringify(release)};
    ${readFileSync(new URL("fixtures/0.1.0/service-worker.js", import.meta.url), "utf8")}`,
};

const textAt = (page, name) => page.evaluate(async (name) => (await fetch(name)).text(), name);

test.beforeEach(async ({ page, site }) => {
  site.read = (name) => RELEASED[name];
  await page.goto(linkTo(VALID));
  await cached(page);
  await expect(page).toHaveTitle("Current");
});

test("a released page keeps its files, hears of the upgrade, and its damaged z3 is replaced", async ({
  page,
  site,
}) => {
  await textAt(page, Z3);
  await expect.poll(() => page.evaluate(async (name) => Boolean(await caches.match(name)), Z3)).toBe(true);
  site.read = changing(/z3-built/, stalled);
  expect(await update(page)).toBe("activated");
  await expect(page).toHaveTitle("Outdated");
  expect(await textAt(page, "assets/later-released.js")).toBe(FILES["assets/later-released.js"]);
  expect(await textAt(page, "icon.svg")).toBe(String(await readDist("icon.svg")));

  site.read = readDist;
  await page.reload();
  await expect(offline(page)).toHaveText("Ready for offline use, with z3.");
  await expect.poll(() => page.evaluate(() => caches.keys())).not.toContainEqual(expect.stringContaining(ID));
  site.down = true;
  await page.goto(linkTo(VALID, "&solver=z3"));
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
});

test("a released worker whose cache was emptied gives way to today's", async ({ page, site }) => {
  await emptyCaches(page);
  site.read = readDist;
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(offline(page)).toHaveText(/^Ready/);
  await expect(page.getByRole("alert")).toHaveCount(0);
});
