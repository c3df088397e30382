// The service worker: use with no network, and the change from one release to the next.

import { expect, linkTo, test } from "./fixtures.js";
import { button, cached, expectText, INVALID, notice, offline, paste, status, VALID } from "./handles.js";
import {
  cacheCount,
  changing,
  cutOff,
  damaged,
  emptyCaches,
  nextRelease,
  STYLES,
  stalled,
  update,
  withHeaders,
  Z3_MODULE,
} from "./hosts.js";

test("after one visit, the page works with no network", async ({ page, site, context }) => {
  await page.goto("./");
  await expect(offline(page)).toHaveText("Ready for offline use, except z3.");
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
  await expect(offline(page)).toHaveText("Ready for offline use, with z3.");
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
  expect(site.requests.filter((name) => Z3_MODULE.test(name))).toHaveLength(1);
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

test("an upgrade that is cut off half-way leaves the old release, says so, and is taken up again", async ({
  page,
  site,
}) => {
  await page.goto(linkTo(VALID));
  await expect(offline(page)).toHaveText(/^Ready/);
  const next = nextRelease();
  site.read = changing(/Pipeline|Course/, cutOff, (name) => next.get(name));
  expect(await update(page)).toBe("redundant");
  await expect(offline(page)).toHaveText(
    /^Ready.*A newer release could not be fetched: assets.* did not arrive/,
  );
  await expect(notice(page, "new release")).toBeHidden();

  site.down = true;
  await page.reload();
  await expect(page.getByRole("tree")).toBeVisible();
  await expect(page).not.toHaveTitle(/^Next/);
  await expect(offline(page)).toHaveText(/^Ready/);

  Object.assign(site, { down: false, read: (name) => next.get(name) });
  await expect.poll(() => update(page).catch(String)).toBe("activated");
  await button(page, "Reload").click();
  await expect(page).toHaveTitle(/^Next/);
  await expect(page.getByRole("tree")).toBeVisible();
});

test("an upgrade does not wait for z3, even while z3 is on its way", async ({ page, site }) => {
  site.read = changing(Z3_MODULE, stalled);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(page.locator("progress")).toBeVisible();
  const next = nextRelease();
  site.read = changing(/z3-built/, stalled, (name) => next.get(name));
  expect(await update(page)).toBe("activated");
  await expect(notice(page, "new release")).toBeVisible();
});

test("a cache that was emptied is filled again by the next visit", async ({ page, site }) => {
  await page.goto(linkTo(VALID));
  await expect(offline(page)).toHaveText(/^Ready/);
  await emptyCaches(page);
  await page.reload();
  await expect(offline(page)).toHaveText(/^Ready/);
  site.down = true;
  await page.reload();
  await expect(page.getByRole("tree")).toBeVisible();
  await button(page, "Course").click();
  await expect(page.getByText(/exercises solved/)).toBeVisible();
});

test("an open page notices an emptied cache, and fills it when the network is back", async ({
  page,
  site,
}) => {
  // Or else the browser's own cache would supply every file.
  site.read = changing(/./, (body) => withHeaders({ "cache-control": "no-store" }, body));
  await page.goto(linkTo(VALID));
  await expect(offline(page)).toHaveText(/^Ready/);
  await expect(page.getByRole("tree")).toBeVisible();
  site.down = true;
  await expect(async () => {
    await emptyCaches(page);
    await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
    await expect(offline(page)).toHaveText(/^Not ready.*did not arrive/, { timeout: 5000 });
  }).toPass();
  site.down = false;
  await page.evaluate(() => dispatchEvent(new Event("online")));
  await expect(offline(page)).toHaveText(/^Ready/);
});

test("a file that is damaged in the cache is not served, and is fetched again", async ({ page, site }) => {
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  await expect(offline(page)).toHaveText(/^Ready.*with z3/);
  await page.evaluate(async () => {
    for (const cache of await Promise.all((await caches.keys()).map((name) => caches.open(name)))) {
      for (const key of await cache.keys()) await cache.put(key, new Response("damaged"));
    }
  });
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  await expect(offline(page)).toHaveText(/^Ready.*with z3/);
  site.down = true;
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
});

test("a release that never arrived whole does not keep the next one out", async ({ page, site }) => {
  site.read = changing(STYLES, damaged);
  await page.goto(linkTo(VALID));
  await expect(offline(page)).toHaveText(/^Not ready/);
  const next = nextRelease();
  site.read = changing(STYLES, damaged, (name) => next.get(name));
  await page.reload();
  await expect(page).toHaveTitle(/^Next/);
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(offline(page)).toHaveText(/^Not ready.*index-next/);
  await expect(notice(page, "new release")).toBeHidden();
});

test("where the cache refuses everything, the page and z3 run from the network", async ({ page, site }) => {
  const full = `Cache.prototype.put = () => Promise.reject(new DOMException("", "QuotaExceededError"));`;
  await page.addInitScript(full);
  site.read = changing(/^service-worker/, (body) => full + body);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  await expect(offline(page)).toHaveText("Not ready for offline use: the browser's storage is full.");
});

test("where the cache cannot even be read, the page runs from the network", async ({ page, site }) => {
  const barred = `Object.defineProperty(self, "caches", { get() { throw new DOMException("", "SecurityError"); } });`;
  await page.addInitScript(barred);
  site.read = changing(/^service-worker/, (body) => barred + body);
  await page.goto(linkTo(VALID));
  await expect(offline(page)).toHaveText(/^Not ready.*does not let the site be stored/);
  await page.reload();
  await expect(page.getByRole("tree")).toBeVisible();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
});

test("another page in the site's folder is served as its host serves it", async ({ page, site }) => {
  await page.goto("./");
  await cached(page);
  site.read = () => "<!doctype html><title>Notes</title>";
  const response = await page.goto("./notes.html");
  await expect(page).toHaveTitle("Notes");
  expect(response.headers()).not.toHaveProperty("cross-origin-embedder-policy");
});
