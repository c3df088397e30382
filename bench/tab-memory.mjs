// The tab's memory after 10 edits, and after 1,000 with 100 cancelled checks: `npm run bench -- --only tab-memory`.
//
// It is the resident memory of the tab's process, which holds its workers and their WebAssembly too. Every edit is
// a new text, whose verdict and steps are waited for. No collection of garbage is forced.

import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { staticHost } from "../scripts/static-host.mjs";
import { output } from "../scripts/system.mjs";
import { ENDLESS } from "../tests/limits/endless.js";
import { table } from "./solver/report.mjs";

const EDITS = Number(process.argv[2] ?? 1000);
const EDITS_PER_CANCEL = 10;
const BUDGET_RATIO = 2;

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium(), args: ["--disable-gpu"] });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const system = await browser.newBrowserCDPSession();

/** The browser has idle processes for its own pages, so the tab's is the renderer that has worked most. */
async function megabytes() {
  await page.waitForTimeout(3000);
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  const [tab] = processInfo
    .filter(({ type }) => type === "renderer")
    .sort((one, other) => other.cpuTime - one.cpuTime);
  return (1024 * Number(output("ps", ["-o", "rss=", "-p", String(tab.id)]))) / 1e6;
}

/** @param {string} text */
async function write(text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Locators, unlike handles, keep no element alive. @param {RegExp} verdict */
const shown = (verdict) => page.locator("[role=status]").filter({ hasText: verdict }).waitFor();

/** @param {number} count */
async function edit(count) {
  const isValid = count % 2 === 0;
  await write(`Array(a, a+${count}) |- Array(a, a) * Array(a+1, a+${isValid ? count : count + 1})`);
  await shown(isValid ? /^Valid/ : /^Invalid/);
  await page.locator("[data-step]").waitFor();
}

async function cancel() {
  await write(ENDLESS);
  await page.locator("button", { hasText: /^Cancel$/ }).click();
  await shown(/cancelled/);
}

await page.goto(site.url);
await page.locator("#offline", { hasText: /^Ready/ }).waitFor();
const rows = [];
for (let count = 1, cancelled = 0; count <= EDITS; count++) {
  // The first ten edits are measured alone, and their cancelled check comes after.
  for (; count > 10 && cancelled < Math.floor(count / EDITS_PER_CANCEL); cancelled++) await cancel();
  await edit(count);
  if (count === 10 || count % 250 === 0 || count === EDITS) rows.push([count, cancelled, await megabytes()]);
}
await browser.close();
site.close();

const first = rows[0][2];
table(
  `The tab's memory, which may grow ${BUDGET_RATIO} times`,
  ["edits", "cancelled checks", "resident", "÷ the first"],
  rows.map(([edits, cancelled, size]) => [
    edits,
    cancelled,
    `${size.toFixed(0)} MB`,
    (size / first).toFixed(2),
  ]),
);
process.exitCode = rows[rows.length - 1][2] <= BUDGET_RATIO * first ? 0 : 1;
