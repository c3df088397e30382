// The `test` of the suite. A project has one browser, and each test a host, and so an origin, of its own.

import { writeFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { staticHost } from "../../scripts/static-host.mjs";
import { startFirefox } from "./firefox.js";
import { startWebKit } from "./webkit.js";

const VIEWPORT = { width: 1280, height: 1100 };

const STARTS = {
  firefox: () => startFirefox(VIEWPORT),
  webkit: () => startWebKit(VIEWPORT, { sharedMemory: true }),
  "webkit-unshared": () => startWebKit(VIEWPORT, { sharedMemory: false }),
};

/** Runs in the page: the text of the first element at a path, or the value of a field. */
function textAt(xpath) {
  const node = document.evaluate(xpath, document).iterateNext();
  return node?.checkVisibility() ? node.value || node.textContent : "";
}

/** Runs in the page. What is still being drawn can move a target from under the mouse, and such a click is dropped. */
function awaitClickAt(xpath) {
  const target = document.evaluate(xpath, document).iterateNext();
  window.hasLanded = false;
  removeEventListener("click", window.guard, true);
  window.guard = (event) => {
    window.hasLanded = target.contains(event.target);
    if (window.hasLanded) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", window.guard, { capture: true, once: true });
}

export const test = base.extend({
  driver: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use, { project }) => {
      const driver = await STARTS[project.name]();
      await use(driver);
      await driver.close();
    },
    { scope: "worker", timeout: 240_000 },
  ],

  // biome-ignore lint/correctness/noEmptyPattern: as above.
  site: async ({}, use) => {
    const site = await staticHost();
    await use(site);
    site.close();
  },

  /** The browser's one tab. Elements are named by XPath, which every driver knows. A test ends with a screenshot. */
  tab: async ({ driver, site }, use, info) => {
    // The page may be reloading itself.
    const text = (xpath) => driver.evaluate(textAt, xpath).catch(() => "");
    const click = (xpath) =>
      expect(async () => {
        await driver.evaluate(awaitClickAt, xpath);
        await driver.click(xpath);
        expect(await driver.evaluate(() => window.hasLanded)).toBe(true);
      }).toPass({ timeout: 90_000 });
    await use({
      text,
      click,
      evaluate: driver.evaluate,
      /** Loads the page anew, even if only the fragment differs. */
      async open(link) {
        await driver.goto("about:blank");
        await driver.goto(new URL(link, site.url).href);
      },
      async typeOver(xpath, typed) {
        await click(xpath);
        await driver.typeOver(typed);
      },
      shows: (xpath, pattern = /./) => expect.poll(() => text(xpath), { message: xpath }).toMatch(pattern),
    });
    writeFileSync(info.outputPath("screenshot.png"), await driver.screenshot());
  },
});
