// What a student does first, in Firefox and in WebKit.

import { expect } from "@playwright/test";
import { linkTo } from "../browser/fixtures.js";
import { INVALID, VALID } from "../browser/handles.js";
import { ENDLESS } from "../limits/endless.js";
import { test } from "./fixtures.js";
import { restlessThreads } from "./processes.js";

const STATUS = "//*[@role='status']";
const EDITOR = "//*[@contenteditable='true']";
const ROW = "//*[@role='treeitem']";
const OFFLINE = "//*[@id='offline']";

const named = (label) => `//*[@aria-label='${label}']`;
const button = (name) => `//button[normalize-space()='${name}']`;

test("a verdict, and its steps", async ({ tab }) => {
  await tab.open(linkTo(VALID));
  await tab.shows(STATUS, /^Valid.*Cooper/);
  await tab.shows(ROW);
  await tab.shows("//*[@data-step]");
  const first = await tab.text("//*[@data-step]");
  await tab.click(button("Next"));
  await expect.poll(async () => (await tab.text("//*[@data-step]")) || first).not.toBe(first);
});

test("a countermodel of what is typed, and a link that shares it", async ({ tab }) => {
  await tab.open("./");
  await tab.typeOver(EDITOR, INVALID);
  await tab.shows(STATUS, /^Invalid/);
  await tab.shows(named("Countermodel"));
  await tab.click(button("Share"));
  await tab.shows(named("Link"), /#v\d+=/);
  const link = await tab.text(named("Link"));
  await tab.open(linkTo(VALID));
  await tab.shows(STATUS, /^Valid/);
  await tab.open(link);
  await tab.shows(STATUS, /^Invalid/);
  await tab.shows(named("Countermodel"));
  expect(await tab.text(EDITOR)).toBe(INVALID);
});

test("a proof about lists", async ({ tab }) => {
  await tab.open(linkTo("ls(x, y) * ls(y, nil) |- ls(x, nil)"));
  await tab.shows(STATUS, /^Valid/);
  await tab.shows(`${ROW} | //h2[.='Why it holds']`);
});

test("a program", async ({ tab }) => {
  await tab.open(linkTo("{ Array(p, p+3) }\n*p = 5;\nfree(p);\n{ Array(p+1, p+3) }", "&view=programs"));
  await tab.shows(STATUS, /^Valid/);
  await tab.shows(named("Proof outline"), /p ↦ 5/);
});

test("an exercise", async ({ tab }) => {
  const exercise = "(//section[contains(@class, 'exercise')])[1]";
  await tab.open("./#lesson=entailment");
  await tab.click(exercise + button("Invalid"));
  await tab.shows(exercise, /Not yet/);
  await tab.click(exercise + button("Valid"));
  await tab.shows(exercise, /Correct/);
});

for (const solver of ["Cooper", "z3"]) {
  test(`a check with ${solver} that is cancelled leaves no thread at work`, async ({ tab }) => {
    // Embedded, the page works out no steps beside the verdict.
    const settings = `&method=direct&seconds=600&embed=on&solver=${solver.toLowerCase()}`;
    const follow = (text) => tab.evaluate((link) => location.assign(link), linkTo(text, settings));
    await tab.open(linkTo(VALID, settings));
    await tab.shows(STATUS, new RegExp(`^Valid.*with ${solver}`));
    const expectThreads = (count) => process.platform === "linux" && expect.poll(restlessThreads).toBe(count);
    await expectThreads(0);
    await follow(ENDLESS);
    await tab.shows(button("Cancel"));
    await expectThreads(1);
    await tab.click(button("Cancel"));
    await tab.shows(STATUS, /^Unknown.*cancelled/);
    await expectThreads(0);
    await follow(INVALID);
    await tab.shows(STATUS, new RegExp(`^Invalid.*with ${solver}`));
  });
}

test("offline use, with z3 or the honest reason why not", async ({ tab, site }, { project }) => {
  const hasZ3 = project.name !== "webkit-unshared";
  async function expectVerdict() {
    await tab.open(linkTo(VALID, "&solver=z3"));
    await tab.shows(STATUS, hasZ3 ? /^Valid.*with z3/ : /^Valid.*with Cooper/);
    if (!hasZ3) await tab.shows("//*[@role='alert']", /z3 needs memory that threads can share/);
    await tab.shows(OFFLINE, hasZ3 ? /^Ready.*with z3/ : /^Ready.*except z3/);
    await tab.shows(ROW);
  }
  await expectVerdict();
  site.down = true;
  await expectVerdict();
  expect(await tab.evaluate(() => [crossOriginIsolated, "SharedArrayBuffer" in self])).toEqual([true, hasZ3]);
});
