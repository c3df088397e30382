// The `test` of every browser test. It serves dist/ under a sub-path with no special headers, so
// `page.goto("./#e=…")` opens the page, and it fails on a request to another host, an uncaught error
// or a breach of the content security policy.

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { staticHost } from "../../scripts/static-host.mjs";

export { expect };

export const test = base.extend({
  /** The host of dist/: see `staticHost`. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await staticHost();
    await use(site);
    site.close();
  },

  /** A second origin, for pages that embed the first. Give it a `read`. */
  otherSite: async ({ origins }, use) => {
    const other = await staticHost(() => undefined);
    other.url = other.url.replace("127.0.0.1", "localhost");
    origins.add(new URL(other.url).origin);
    await use(other);
    other.close();
  },

  origins: ({ site }, use) => use(new Set([new URL(site.url).origin])),

  baseURL: ({ site }, use) => use(site.url),

  /** What went wrong so far. A test that provokes a fault asserts on this list, then empties it. */
  faults: [
    async ({ context, origins }, use) => {
      const faults = [];
      context.on("request", (request) => {
        const { protocol, origin, href } = new URL(request.url());
        if (protocol !== "data:" && !origins.has(origin)) faults.push(`request to ${href}`);
      });
      context.on("weberror", (event) => faults.push(`uncaught ${event.error().stack}`));
      context.on("console", (message) => {
        if (/Content Security Policy/i.test(message.text())) faults.push(message.text());
      });
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** The plain link to a text, relative to the site. */
export function linkTo(text, rest = "") {
  return `./#e=${encodeURIComponent(text)}${rest}`;
}

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`);
  expect(found).toEqual([]);
}
