// The longest task of the page's main thread while a very large tree is opened, scrolled and stepped through:
// `npm run build && node bench/long-tasks.mjs`. With F and U off, 8 atoms a side make 40,320 sorted entailments,
// each with 40,320 succedents.

import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { staticHost } from "../scripts/static-host.mjs";

/** @typedef {typeof window & { tasks: number[] }} Watched The page's window, with the times of its long tasks. */

const BUDGET_MILLIS = 100;
const SCROLLED_FRAMES = 300;

/** @param {(name: string) => string} atom */
const eight = (atom) => Array.from({ length: 8 }, (_, index) => atom(`x${index}`)).join(" * ");
const TEXT = `${eight((x) => `${x} -> 0`)} |- ${eight((x) => `Array(${x}, ${x})`)}`;

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium(), args: ["--disable-gpu"] });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.addInitScript(() => {
  const watched = /** @type {Watched} */ (window);
  watched.tasks = [];
  /** @type {PerformanceObserverCallback} */
  const note = (list) => watched.tasks.push(...list.getEntries().map(({ duration }) => duration));
  new PerformanceObserver(note).observe({ type: "longtask", buffered: true });
});

// A browser that has just started is still busy with itself, and shares the processor with the page.
await page.waitForTimeout(3000);

let worst = 0;
/** @param {string} name @param {() => Promise<string | void>} work */
async function measure(name, work) {
  const start = performance.now();
  const remark = await work();
  const millis = Math.round(performance.now() - start);
  await page.waitForTimeout(300);
  const longest = Math.max(
    0,
    ...(await page.evaluate(() => /** @type {Watched} */ (window).tasks.splice(0))),
  );
  worst = Math.max(worst, longest);
  // The browser reports only the tasks of 50 ms or more.
  const task = longest ? `${Math.round(longest)} ms` : "under 50 ms";
  console.log(
    `${name.padEnd(26)} took ${`${millis} ms`.padEnd(9)} longest task ${task.padEnd(12)} ${remark ?? ""}`,
  );
}

/**
 * Plain selectors, since a search by role would itself be a long task of the page.
 * @param {string} selector
 */
const shown = async (selector) => void (await page.waitForSelector(selector));

/** @param {string} key */
async function press(key) {
  const before = await page.getAttribute("[data-step]", "data-step");
  await page.keyboard.press(key);
  await shown(`[data-step]:not([data-step="${before}"])`);
}

/**
 * Scrolls by ten rows a frame, and gives the time between frames.
 * @param {Element} tree @param {number} frames
 */
async function scroll(tree, frames) {
  /** @type {number[]} */
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    times.push(await new Promise(requestAnimationFrame));
    tree.scrollTop += 460;
  }
  return times.slice(1).map((time, index) => time - times[index]);
}

await measure("load, up to the tree", async () => {
  await page.goto(`${site.url}#e=${encodeURIComponent(TEXT)}&frame=off&prune=off`, { waitUntil: "commit" });
  await shown("[role=treeitem]");
});
await measure("the first step", () => shown("[data-step]"));
await measure(`scroll for ${SCROLLED_FRAMES} frames`, async () => {
  await page.focus("[role=tree]");
  const gaps = (await page.$eval("[role=tree]", scroll, SCROLLED_FRAMES)).sort((a, b) => a - b);
  /** @param {number} part */
  const share = (part) => gaps[Math.floor(gaps.length * part)].toFixed(1);
  return `between frames: median ${share(0.5)} ms, 95th percentile ${share(0.95)} ms`;
});
await measure("ten steps", async () => {
  for (let count = 0; count < 10; count++) await press("n");
});
await browser.close();
site.close();

console.log(
  `The longest task took ${worst ? Math.round(worst) : "under 50"} ms, of ${BUDGET_MILLIS} ms allowed.`,
);
process.exitCode = worst <= BUDGET_MILLIS ? 0 : 1;
