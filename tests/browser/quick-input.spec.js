// Input that comes before the next frame, as it can on a busy machine, acts on what the page then holds.

import { expectStep, explore } from "./explorer-handles.js";
import { expect, test } from "./fixtures.js";
import { button, dropFile, editor, expectText, INVALID, VALID } from "./handles.js";

/** With the date fixed, the clock can be paused with no jump, which would fire the time limit of a pending request. */
const NOW = new Date("2030-01-01");
test.beforeEach(({ page }) => page.clock.setFixedTime(NOW));

/** Acts while the page's timers and frames stand still, so that no effect that waits for a paint can run. */
async function withinOneFrame(page, act) {
  await page.clock.pauseAt(NOW);
  await act();
  await page.clock.resume();
}

test("a remote control works as soon as the steps are presented", async ({ page }) => {
  await explore(page, VALID);
  await withinOneFrame(page, async () => {
    await button(page, "Present").click();
    await expect(button(page, "Leave")).toBeVisible();
    await page.keyboard.press("PageDown");
  });
  await expectStep(page, "0.1");
});

test("Escape closes a panel as soon as it is open", async ({ page }) => {
  await explore(page, VALID);
  await withinOneFrame(page, async () => {
    await button(page, "My drafts").click();
    await expect(button(page, "My drafts")).toHaveAttribute("aria-expanded", "true");
    await page.keyboard.press("Escape");
  });
  await expect(button(page, "My drafts")).toHaveAttribute("aria-expanded", "false");
});

test("a dropped file goes to the view that has just opened", async ({ page }) => {
  await page.goto("./#view=course");
  await expect(button(page, "Import progress")).toBeVisible();
  await withinOneFrame(page, async () => {
    await button(page, "Explorer").click();
    await expect(editor(page)).toBeVisible();
    await dropFile(page.locator("body"), "a.sli", Buffer.from(INVALID));
  });
  await expectText(page, INVALID);
  await withinOneFrame(page, async () => {
    await button(page, "Course").click();
    await expect(button(page, "Import progress")).toBeVisible();
    await dropFile(page.locator("body"), "mine.md", Buffer.from("# My own lesson\n\nIt is short.\n"));
  });
  await expect(page.getByRole("heading", { name: "My own lesson" })).toBeVisible();
});
