// What a first visit on a slow phone fetches before its verdict, and how long it waits: `npm run bench -- --only first-verdict`.
//
// The host gzips, and is behind one slow line that all requests share. Every file that it was asked for by the moment
// the verdict shows is counted in full, needed or not. Chromium can slow only a page's main thread, so a second
// measurement stops the whole browser, workers and compiler included, for three quarters of every 20 ms.

import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { readSite } from "../scripts/release.mjs";
import { staticHost } from "../scripts/static-host.mjs";
import { ROOT } from "../scripts/system.mjs";
import { median, table } from "./solver/report.mjs";

const BUDGET_BYTES = 550_000;
const BUDGET_MILLIS = 5000;

const SLOWDOWN = 4;
const BYTES_PER_MILLI = 1_600_000 / 8 / 1000;
const LATENCY_MILLIS = 150;
const PACKET_BYTES = 4000;
const SLICE_MILLIS = 5;
const RUNS = Number(process.argv[2] ?? 3);

const gzipped = new Map(
  [...readSite(`${ROOT}/dist`)].map(([name, bytes]) => [name, gzipSync(bytes, { level: 9 })]),
);

async function slowHost() {
  /** @type {{ name: string, at: number }[]} */
  const requests = [];
  let freeAt = 0;
  const site = await staticHost((name) => {
    requests.push({ name, at: Date.now() });
    const body = gzipped.get(name);
    if (!body) return undefined;
    return async (response) => {
      response.writeHead(200, { "content-encoding": "gzip", "cache-control": "max-age=600" });
      await sleep(LATENCY_MILLIS);
      let sentAt = performance.now();
      for (let from = 0; from < body.length && !response.destroyed; from += PACKET_BYTES) {
        const packet = body.subarray(from, from + PACKET_BYTES);
        freeAt = sentAt = Math.max(freeAt, sentAt) + packet.length / BYTES_PER_MILLI;
        await sleep(sentAt - performance.now());
        response.write(packet);
      }
      response.end();
    };
  });
  return { site, requests };
}

/** Lets a group of processes run for one slice in every few, until the signal. @param {number} group @param {AbortSignal} signal */
async function stutter(group, signal) {
  while (!signal.aborted) {
    process.kill(-group, "SIGSTOP");
    await sleep((SLOWDOWN - 1) * SLICE_MILLIS);
    process.kill(-group, "SIGCONT");
    await sleep(SLICE_MILLIS);
  }
}

/** The page reads the clock itself, since it goes on to fetch the steps at once. */
function noteVerdict() {
  const shown = new Promise((resolve) => {
    new MutationObserver(() => {
      const isShown = /^Valid/.test(document.querySelector("[role=status]")?.textContent ?? "");
      if (isShown) resolve({ shownAt: Date.now(), millis: performance.now() });
    }).observe(document, { childList: true, characterData: true, subtree: true });
  });
  Object.assign(window, { shown });
}

/** @param {"main thread" | "whole browser"} slowed */
async function visit(slowed) {
  const { site, requests } = await slowHost();
  const server = await chromium.launchServer({
    executablePath: installedChromium(),
    host: "127.0.0.1",
    args: ["--disable-gpu"],
  });
  const page = await (await chromium.connect(server.wsEndpoint())).newPage({
    viewport: { width: 390, height: 844 },
  });
  await page.addInitScript(noteVerdict);
  // A browser that has just started is still busy with itself.
  await sleep(3000);
  const done = new AbortController();
  const slowing =
    slowed === "main thread"
      ? await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", {
          rate: SLOWDOWN,
        })
      : stutter(Number(server.process().pid), done.signal);
  try {
    await page.goto(site.url, { waitUntil: "commit" });
    /** @type {{ shownAt: number, millis: number } | undefined} */
    const shown = await Promise.race([page.evaluate("shown"), sleep(60_000, undefined, { ref: false })]);
    if (!shown) throw new Error("no verdict came in a minute");
    return {
      millis: shown.millis,
      names: requests.filter(({ at }) => at < shown.shownAt).map(({ name }) => name),
    };
  } finally {
    done.abort();
    await slowing;
    await server.close();
    site.close();
  }
}

/** @param {string} name */
const size = (name) => gzipped.get(name)?.length ?? 0;
/** @param {string[]} names */
const total = (names) => names.reduce((sum, name) => sum + size(name), 0);
/** @param {number} number */
const thousands = (number) => (number / 1000).toFixed(1);

const rows = [];
/** @type {string[]} */
let most = [];
for (const slowed of /** @type {const} */ (["main thread", "whole browser"])) {
  const times = [];
  while (times.length < RUNS) {
    const { millis, names } = await visit(slowed);
    times.push(millis);
    if (total(names) > total(most)) most = names;
  }
  rows.push([slowed, `${thousands(median(times))} s`, `${thousands(Math.max(...times))} s`]);
  if (median(times) > BUDGET_MILLIS) process.exitCode = 1;
}
if (total(most) > BUDGET_BYTES) process.exitCode = 1;

const files = most.toSorted((one, other) => size(other) - size(one));
table(
  "What the first verdict fetches",
  ["file", "kB, gzipped"],
  [
    ...files.map((name) => [name.replace(/-[\w-]{8}(?=\.\w+$)/, ""), thousands(size(name))]),
    [`in all, of ${BUDGET_BYTES / 1000} allowed`, thousands(total(most))],
  ],
);
const title = `The first verdict at 1.6 Mbit/s and ${LATENCY_MILLIS} ms of latency, of ${BUDGET_MILLIS / 1000} s allowed`;
table(title, [`slowed ${SLOWDOWN} times`, `median of ${RUNS}`, "slowest"], rows);
