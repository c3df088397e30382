// Links, drafts and progress as the released page made them, opened in today's.

import { expect, test } from "../browser/fixtures.js";
import { button, expectText, status } from "../browser/handles.js";
import { recorded } from "./recorded.js";

const { links, drafts, progress } = recorded("page");

const store = (page, stored) =>
  page.addInitScript((entries) => {
    for (const [key, value] of entries) if (!(key in localStorage)) localStorage.setItem(key, value);
  }, Object.entries(stored));

for (const { name, link, shows } of links.filter(({ shows }) => shows)) {
  test(`a released link to ${name} opens`, async ({ page }) => {
    const { verdict, step, clause, heading, text } = shows;
    await page.goto(`./${link}`);
    if (verdict) await expect(status(page)).toHaveText(new RegExp(`^${verdict}`));
    if (step) await expect(page.locator(`[data-step="${step}"] h3 .clause`)).toHaveText(clause);
    if (heading) await expect(page.getByRole("heading", { name: heading, exact: true })).toBeVisible();
    if (text) await expect(page.getByText(text)).toBeVisible();
  });
}

test("released drafts open, each with its settings", async ({ page }) => {
  await store(page, drafts.stored);
  await page.goto("./");
  await expectText(page, drafts.latest);
  await expect(page.getByLabel("Pruning U")).not.toBeChecked();
  await button(page, "My drafts").click();
  await button(page, drafts.earlier).click();
  await expectText(page, drafts.earlier);
  await button(page, "Programs").click();
  await expect(page.getByRole("textbox", { name: "Program" })).toHaveText(drafts.program);
});

test("released progress is kept, and its exported file is imported", async ({ page }) => {
  const solved = page.getByText(new RegExp(`^${progress.solved} of \\d+ exercises solved`));
  await store(page, progress.stored);
  await page.goto("./#lesson=entailment");
  await expect(page.getByText("Correct.")).toHaveCount(progress.solved);
  await page.getByRole("link", { name: "All lessons" }).click();
  await expect(solved).toBeVisible();
  await button(page, "Start again").click();
  await button(page, "Erase my progress").click();
  await expect(solved).toBeHidden();
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Import progress").click();
  const buffer = Buffer.from(progress.exported);
  await (await chooser).setFiles({ name: "progress.json", mimeType: "application/json", buffer });
  await expect(solved).toBeVisible();
});
