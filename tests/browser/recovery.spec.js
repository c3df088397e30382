// Whatever stops a check, the page keeps its text and checks the next one.

import { readDist } from "../../scripts/static-host.mjs";
import { ENDLESS } from "../limits/endless.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, expectText, INVALID, paste, status, VALID } from "./handles.js";

/**
 * Fills a module's memory as a long text reaches it. Any earlier, a pending request could spend the worker, and the
 * text would find a new one with room.
 */
const FULL_AT_LONG_TEXT = `{
  let memory;
  self.addEventListener("message", ({ data }) => {
    if (data.args?.[0]?.length > 100_000) memory.grow(((1 << 30) - memory.buffer.byteLength) >> 16);
  });
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    memory = instance.exports.memory;
    return instance;
  };
}`;

async function expectWorking(page, text) {
  await expectText(page, text);
  await paste(page, VALID);
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(page.getByRole("tree")).toBeVisible();
}

async function openDecided(page) {
  await page.goto(linkTo(VALID));
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(page.getByRole("tree")).toBeVisible();
}

/** Opens the page, runs `sabotage` in each of its workers, and types an entailment. */
async function typeAfter(page, sabotage) {
  await openDecided(page);
  await Promise.all(page.workers().map((worker) => worker.evaluate(sabotage)));
  await paste(page, INVALID);
}

/** Each sabotaged worker fails once, so a retry or two reaches new ones. */
async function expectRetryWorks(page) {
  await expectText(page, INVALID);
  await expect(async () => {
    if (await button(page, "Check again").isVisible()) await button(page, "Check again").click();
    await expect(status(page)).toHaveText(/^Invalid/, { timeout: 1000 });
  }).toPass();
}

test("Cancel stops a long check", async ({ page }) => {
  await page.goto(linkTo(ENDLESS, "&seconds=600"));
  await button(page, "Cancel").click();
  await expect(status(page)).toHaveText(/^Unknown.*cancelled/);
  await expectWorking(page, ENDLESS);
});

test("typing supersedes a long check", async ({ page }) => {
  await page.goto(linkTo(ENDLESS, "&seconds=600"));
  await expect(button(page, "Cancel")).toBeVisible();
  await expectWorking(page, ENDLESS);
});

test("the time limit stops a long check", async ({ page }) => {
  await page.goto(linkTo(ENDLESS, "&seconds=1"));
  await expect(status(page)).toHaveText(/^Unknown.*time limit/);
  await page.getByLabel("Time limit", { exact: true }).selectOption("300");
  await expectWorking(page, ENDLESS);
});

test("a worker that never answers is stopped", async ({ page }) => {
  await page.clock.install();
  await typeAfter(page, () => {
    self.onmessage = () => {};
  });
  await expect(async () => {
    await page.clock.fastForward(20_000);
    await expect(status(page)).toHaveText(/^(Error|Unknown).*time limit/, { timeout: 200 });
  }).toPass();
  await expectRetryWorks(page);
});

test("a worker that dies is replaced", async ({ page }) => {
  await typeAfter(page, () => {
    self.onmessage = () => {
      throw new Error("sabotage");
    };
  });
  await expect(status(page)).toHaveText(/^(Error|Unknown).*crashed/);
  await expectRetryWorks(page);
});

test("a panic in the module gives its message, and a new worker", async ({ page }) => {
  // The module's clock is called from deep inside it. This one fails as a panic does.
  await typeAfter(page, () => {
    performance.now = () => {
      console.error("panicked at src/budget.rs:1:1:\nno clock\n\nStack:\n\n");
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await expect(status(page)).toHaveText(/^(Error|Unknown).*crashed.*no clock/);
  await expectRetryWorks(page);
});

test("a module that runs out of memory says so, and is replaced", async ({ page, site }) => {
  site.read = async (name) =>
    name.includes("engine.worker") ? FULL_AT_LONG_TEXT + (await readDist(name)) : readDist(name);
  await openDecided(page);
  await paste(page, `// ${"long ".repeat(100_000)}\n${INVALID}`);
  await expect(status(page)).toHaveText(/^(Error|Unknown).*out of memory/);
  await paste(page, INVALID);
  await expectText(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid/);
});

test("a draft that a tab died on waits to be asked", async ({ page, context }) => {
  await page.goto(linkTo(VALID, "&seconds=600"));
  await paste(page, ENDLESS);
  await expect(button(page, "Cancel")).toBeVisible();
  const stored = () => page.evaluate(() => ({ ...localStorage }));
  await expect.poll(async () => Object.keys(await stored())).toContain("heapfold.busy");
  // A tab that dies leaves the storage as it is now, with no chance to tidy it.
  const left = await stored();
  await page.goto("about:blank");
  const next = await context.newPage();
  await next.addInitScript((items) => Object.assign(localStorage, items), left);
  await next.goto("./");
  await expectText(next, ENDLESS);
  await expect(status(next)).toHaveText(/has not started again/);
  await button(next, "Check anyway").click();
  await expect(button(next, "Cancel")).toBeVisible();
  await expectWorking(next, ENDLESS);
});
