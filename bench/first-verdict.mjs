// How many gzipped bytes a first visit fetches before its verdict: `npm run build && node bench/first-verdict.mjs`.
// Every file that the host was asked for by the moment the verdict shows is counted, needed or not.

import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { readDist, staticHost } from "../scripts/static-host.mjs";

const BUDGET_BYTES = 500_000;

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium() });
const page = await browser.newPage();
await page.goto(site.url, { waitUntil: "commit" });
await page.waitForFunction(() => /^Valid/.test(document.querySelector("[role=status]")?.textContent ?? ""));
const names = [...site.requests];
await browser.close();
site.close();

/** @param {string} name */
const size = async (name) => ({ name, bytes: gzipSync((await readDist(name)) ?? "", { level: 9 }).length });
const files = (await Promise.all(names.map(size))).sort((one, other) => other.bytes - one.bytes);
const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
/** @param {string} label @param {number} bytes */
const row = (label, bytes) => console.log(`| ${label} | ${(bytes / 1000).toFixed(1)} |`);

console.log("| file | kB, gzipped |\n| --- | ---: |");
for (const { name, bytes } of files) row(name.replace(/-[\w-]{8}(?=\.\w+$)/, ""), bytes);
row(`in all, of ${BUDGET_BYTES / 1000} allowed`, total);
process.exitCode = total <= BUDGET_BYTES ? 0 : 1;
