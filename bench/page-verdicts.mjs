// How soon the page shows each verdict under Automatic, and which method gave it:
// `npm run build && node bench/page-verdicts.mjs FOLDER [cooper|z3]`. Each file holds one entailment, with its
// RESULT comment. The clock runs from the moment that the page starts to read the text until the verdict is in the document.

import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { staticHost } from "../scripts/static-host.mjs";
import { sliFiles } from "./solver/product.mjs";
import { table } from "./solver/report.mjs";

/** @typedef {{ millis: number, line: string }} Shown */

const BUDGET_MILLIS = 300;

const [folder, solver = "cooper"] = process.argv.slice(2);
if (!folder) throw new Error("name a folder of .sli files");

/** Runs in the page: opens a link to the text, and waits for its verdict. @param {string} hash @returns {Promise<Shown>} */
function open(hash) {
  return new Promise((resolve) => {
    const post = Worker.prototype.postMessage;
    const observer = new MutationObserver(() => {
      const line = document.querySelector("[role=status]")?.textContent ?? "";
      if (!/^(Valid|Invalid|Unknown|Error)/.test(line)) return;
      observer.disconnect();
      resolve({ millis: performance.now() - start, line });
    });
    let start = 0;
    Worker.prototype.postMessage = function (/** @type {{ name?: string }} */ message) {
      if (message.name === "explain_outline") {
        start = performance.now();
        Worker.prototype.postMessage = post;
        observer.observe(document, { childList: true, characterData: true, subtree: true });
      }
      post.call(this, message);
    };
    location.hash = hash;
  });
}

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium(), args: ["--disable-gpu"] });
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.goto(`${site.url}#e=emp%20%7C-%20emp&solver=${solver}`);
await page.getByRole("status").getByText("Valid").waitFor({ timeout: 120_000 });

/** @type {Map<string, Shown[]>} */
const sets = new Map();
for (const file of sliFiles(folder)) {
  const text = readFileSync(file, "utf8");
  // The name keeps two files with one text apart.
  const shown = await page.evaluate(open, `e=${encodeURIComponent(`// ${file}\n${text}`)}&solver=${solver}`);
  const expected = text.match(/RESULT:(\w+)/)?.[1];
  if (!expected || !shown.line.startsWith(expected)) throw new Error(`${file}: ${shown.line}`);
  const name = basename(dirname(file));
  sets.set(name, [...(sets.get(name) ?? []), shown]);
  // A reader looks at the steps before going on, and the page has made them by then.
  await page.getByRole("tab", { name: /^Formula.*lea(f|ves)/ }).waitFor();
}
await browser.close();
site.close();

const rows = [...sets].map(([name, all]) => {
  const times = all.map(({ millis }) => Math.round(millis)).sort((one, other) => one - other);
  const late = times.filter((millis) => millis > BUDGET_MILLIS).length;
  if (late > 0) process.exitCode = 1;
  const translated = all.filter(({ line }) => line.includes("by the translation P")).length;
  return [name, all.length, translated, `${times[times.length >> 1]} ms`, `${times.at(-1)} ms`, late];
});
const heads = ["set", "entailments", "decided by P", "median", "slowest", `over ${BUDGET_MILLIS} ms`];
table(`Verdicts in the page with ${solver}, each as expected`, heads, rows);
