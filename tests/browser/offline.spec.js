// The service worker: use with no network, and the change from one release to the next.

import { join } from "node:path";
import { readSite, seal } from "../../scripts/release.mjs";
import { ROOT } from "../../scripts/system.mjs";
import { expect, linkTo, test } from "./fixtures.js";
import { button, cached, expectText, INVALID, notice, paste, status, VALID } from "./handles.js";

/** The built site as a later release: each script and style sheet has a new name, and the page a new title. */
function nextRelease() {
  const built = readSite(join(ROOT, "dist"));
  const isCode = (name) => /^assets\/(?!z3-built).*\.(js|css)$/.test(name);
  const names = [...built.keys()].filter(isCode).map((name) => name.slice("assets/".length));
  const rename = (text) =>
    names.reduce((all, name) => all.replaceAll(name, name.replace("-", "-next")), text);
  const site = new Map();
  for (const [name, content] of built) {
    site.set(rename(name), isCode(name) || name === "index.html" ? rename(String(content)) : content);
  }
  site.set("index.html", site.get("index.html").replace("<title>", "<title>Next "));
  return seal(site);
}

const cacheCount = (page) => page.evaluate(async () => (await caches.keys()).length);

/** Has the browser look for a new release now, and gives the state in which its worker ends. */
function update(page) {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (!["activated", "redundant"].includes(worker.state)) {
      await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    }
    return worker.state;
  });
}

test("after one visit, the page works with no network", async ({ page, site, context }) => {
  await page.goto("./");
  await cached(page);
  await page.close();
  site.down = true;
  const later = await context.newPage();
  await later.goto(linkTo(VALID).replace("#", "?from=mail#"));
  await expect(status(later)).toHaveText(/^Valid/);
  await expect(later.getByRole("tree")).toBeVisible();
  await later.goto(linkTo(INVALID, "&solver=z3"));
  await expect(notice(later, "could not be loaded")).toBeVisible();
  await expect(status(later)).toHaveText(/^Invalid.*Cooper/);
});

test("z3 works with no network once it has been used, after an upgrade too", async ({ page, site }) => {
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  site.down = true;
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid.*with z3/);

  const next = nextRelease();
  Object.assign(site, { down: false, read: (name) => next.get(name) });
  await update(page);
  site.down = true;
  await button(page, "Reload").click();
  await expect(page).toHaveTitle(/^Next/);
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  expect(site.requests.filter((name) => /z3.*wasm/.test(name))).toHaveLength(1);
});

test("a new release replaces the old, while an open page keeps its own", async ({ page, site }) => {
  // A text with no entailment leaves the steps' code unloaded until after the upgrade.
  await page.goto(linkTo("// nothing yet"));
  await cached(page);
  const next = nextRelease();
  site.read = (name) => next.get(name);
  expect(await update(page)).toBe("activated");
  await expect(notice(page, "new release")).toBeVisible();

  await paste(page, VALID);
  await expect(page.getByRole("tree")).toBeVisible();
  await expect(page).not.toHaveTitle(/^Next/);

  site.down = true;
  await button(page, "Reload").click();
  await expect(page).toHaveTitle(/^Next/);
  await expectText(page, VALID);
  await expect(page.getByRole("tree")).toBeVisible();
  await expect.poll(() => cacheCount(page)).toBe(1);
});

test("a release that has not arrived whole is not used", async ({ page, site }) => {
  await page.goto(linkTo(VALID));
  await cached(page);
  const next = nextRelease();
  // Like many hosts, this one answers with the page for a file that it lacks.
  site.read = (name) => next.get(name.endsWith(".css") ? "index.html" : name);
  expect(await update(page)).toBe("redundant");
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(page).not.toHaveTitle(/^Next/);
});

test("another page in the site's folder is served as its host serves it", async ({ page, site }) => {
  await page.goto("./");
  await cached(page);
  site.read = () => "<!doctype html><title>Notes</title>";
  const response = await page.goto("./notes.html");
  await expect(page).toHaveTitle("Notes");
  expect(response.headers()).not.toHaveProperty("cross-origin-embedder-policy");
});
