// z3.wasm as the second solver, on a host that sends no headers for it.

import { readFileSync } from "node:fs";
import { expect, linkTo, test } from "./fixtures.js";
import {
  button,
  cached,
  chooseSolver,
  expectText,
  INVALID,
  notice,
  offline,
  paste,
  status,
  VALID,
} from "./handles.js";
import { changing } from "./hosts.js";

const PITFALLS = readFileSync(new URL("../corpus/pitfalls.sli", import.meta.url), "utf8");

function countLoads(page) {
  const loads = { count: 0 };
  page.on("load", () => loads.count++);
  return loads;
}

test("a link that names z3 gets z3's verdict, and its model is a countermodel", async ({ page }) => {
  const loads = countLoads(page);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  expect(loads.count).toBe(2);
  await paste(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid.*with z3/);
  await expect(page.getByRole("region", { name: "Countermodel" })).toBeVisible();
});

test("z3 is fetched only when chosen, with progress, and choosing it loses nothing", async ({
  page,
  site,
}) => {
  const loads = countLoads(page);
  await page.goto("./");
  await cached(page);
  await paste(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid.*Cooper/);
  expect(site.requests.filter((name) => name.startsWith("assets/z3"))).toEqual([]);
  expect(loads.count).toBe(1);

  await page.addInitScript(() => {
    new MutationObserver(() => {
      window.sawProgress ||= document.querySelector("progress") !== null;
    }).observe(document, { childList: true, subtree: true });
  });
  await chooseSolver(page, "z3");
  await expect(status(page)).toHaveText(/^Invalid.*with z3/);
  await expectText(page, INVALID);
  expect(await page.evaluate(() => window.sawProgress)).toBe(true);
});

test("z3 and Cooper agree on every pitfall", async ({ page }) => {
  const expected = [...PITFALLS.matchAll(/RESULT:(\w+)/g)].map((match) => match[1].toLowerCase());
  await page.goto(linkTo(PITFALLS, "&solver=both&method=translation&seconds=60"));
  for (const [index, verdict] of expected.entries()) {
    await expect(page.getByText(`${index + 1} of ${expected.length}`)).toBeVisible();
    await expect(status(page)).toHaveText(new RegExp(`Cooper: ${verdict},.*z3: ${verdict},`));
    await button(page, "Show the one below").click();
  }
});

test("in an isolated page with no shared memory, it says so and fetches nothing", async ({ page, site }) => {
  await page.addInitScript(() => delete window.SharedArrayBuffer);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(notice(page, "memory that threads can share")).toBeVisible();
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  expect(site.requests.filter((name) => name.startsWith("assets/z3"))).toEqual([]);
});

test("in a browser that cannot spare z3's memory, it says so and Cooper decides", async ({ page, site }) => {
  site.read = changing(
    /smt\.worker/,
    (body) => `WebAssembly.Memory = class { constructor() { throw new RangeError(); } };${body}`,
  );
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(notice(page, "2 GiB of memory")).toBeVisible();
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
});

test.describe("where the page cannot be isolated", () => {
  test("with no service worker, it says so and Cooper decides", async ({ page }) => {
    await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
    await page.goto(linkTo(VALID, "&solver=z3"));
    await expect(notice(page, "cannot isolate")).toBeVisible();
    await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  });

  test("on plain HTTP, it names the host", async ({ page }) => {
    await page.addInitScript(() => {
      delete Navigator.prototype.serviceWorker;
      Object.defineProperty(window, "isSecureContext", { value: false });
    });
    await page.goto(linkTo(VALID, "&solver=z3"));
    await expect(notice(page, "the host does not use HTTPS")).toBeVisible();
    await expect(offline(page)).toHaveText("Not ready for offline use: the host does not use HTTPS.");
  });

  test("in a browser that ignores the headers, it reloads only once", async ({ page }) => {
    const loads = countLoads(page);
    await page.addInitScript(() => Object.defineProperty(window, "crossOriginIsolated", { value: false }));
    await page.goto(linkTo(VALID, "&solver=z3"));
    await expect(status(page)).toHaveText(/^Valid.*Cooper/);
    expect(loads.count).toBe(2);
  });

  test("in a frame of another origin, Cooper decides, before and after caching", async ({
    page,
    site,
    otherSite,
    origins,
  }) => {
    const source = new URL(linkTo(VALID, "&solver=z3&embed=on"), site.url).href;
    otherSite.read = () => `<!doctype html><title>Slides</title><iframe src="${source}"></iframe>`;
    // Another port of the same host, since a private window gives the frame of another site no service worker.
    const slides = new URL(otherSite.url.replace("localhost", "127.0.0.1"));
    origins.add(slides.origin);
    await page.goto(slides.href);
    await expect(status(page.frameLocator("iframe"))).toHaveText(/^Valid.*Cooper/);
    await cached(page.frames()[1]);
    site.down = true;
    await page.reload();
    await expect(status(page.frameLocator("iframe"))).toHaveText(/^Valid.*Cooper/);
  });
});
