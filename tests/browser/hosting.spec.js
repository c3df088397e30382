// The built site on the plainest of hosts.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { buildCommand } from "../../scripts/command.mjs";
import { filesUnder, ROOT } from "../../scripts/system.mjs";
import { expect, linkTo, test } from "./fixtures.js";
import { expectText, INVALID, notice, paste, status, VALID } from "./handles.js";

const PAPER = join(process.env.HEAPFOLD_CORPUS ?? join(ROOT, "..", "shared", "corpus"), "paper");

test("a link gives the verdict and the steps, under a sub-path with no special headers", async ({ page }) => {
  await page.goto(linkTo(VALID));
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  await expect(page.getByRole("tree").getByRole("treeitem").first()).toBeVisible();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
});

test("files of each benchmark set get the command's verdict", async ({ page }) => {
  if (!existsSync(PAPER)) console.log("skipped: the corpus set paper was not found");
  test.skip(!existsSync(PAPER));
  // The command may have to be compiled first.
  test.setTimeout(0);
  const command = buildCommand("debug");
  const files = filesUnder(PAPER).filter((file) => file.endsWith(".sli"));
  const sets = new Set(files.map((file) => basename(dirname(file))));
  expect(sets.size).toBe(4);
  for (const set of sets) {
    const ofSet = files.filter((file) => basename(dirname(file)) === set);
    for (const file of [ofSet[0], ofSet.at(-1)]) {
      const { verdict } = JSON.parse(spawnSync(command, ["check", "--json", file]).stdout);
      expect(verdict).toMatch(/valid$/);
      await page.goto("about:blank");
      await page.goto(linkTo(readFileSync(file, "utf8")));
      await expect(status(page), file).toHaveText(new RegExp(`^${verdict}`, "i"));
    }
  }
});

test("the security policy stops inline scripts and event handlers", async ({ page, faults }) => {
  await page.goto("./");
  await page.evaluate(() => {
    const script = Object.assign(document.createElement("script"), { text: "window.ran = true" });
    const link = document.createElement("span");
    link.setAttribute("onclick", "window.ran = true");
    document.body.append(script, link);
    link.click();
  });
  await expect.poll(() => faults.length).toBe(2);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  faults.length = 0;
});

test("the page works where storage is forbidden, and says that it keeps no draft", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("forbidden", "SecurityError");
    };
    for (const area of ["localStorage", "sessionStorage"]) Object.defineProperty(window, area, { get });
    Object.defineProperty(navigator, "serviceWorker", { get });
  });
  await page.goto("./");
  await paste(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid/);
  await expect(notice(page, "did not let the draft be stored")).toBeVisible();
  await page.reload();
  await expectText(page, INVALID);
});
