// The simplified steps, and the switch that shows them as the paper writes them.

import {
  expectNoSidewaysScroll,
  expectStep,
  explore,
  rows,
  stage,
  step,
  tab,
  tree,
} from "./explorer-handles.js";
import { expect, expectAccessible, test } from "./fixtures.js";
import { button, VALID } from "./handles.js";

const SPLIT = "a <= m & m < b & Array(a,b) |- Array(a,m) * Array(m+1,b)";

const exact = (page) => page.getByLabel("Exactly as in the paper");
const leaf = (page) => step(page).locator(".note > .math").first();
const selected = (page) => page.getByRole("treeitem", { selected: true });

test("a split array takes two presses of Next, and its leaf has six conjuncts", async ({ page }) => {
  await explore(page, SPLIT);
  await expect(tab(page, "Unfold")).toContainText("3 calls, and 6 impossible");
  await expect(step(page).locator(".impossible")).toHaveText(
    /^3 other cases cannot happen. Case 1: b < m clashes with m < b. Case 2: .* Case 4: m < a clashes with a ≤ m/,
  );
  await button(page, "Next").click();
  await button(page, "Next").click();
  await expect(leaf(page)).toHaveText("a ≤ m ∧ m < b ∧ 0 < a ⇒ 0 < a ∧ a ≤ m ∧ m < b");
  await button(page, "Next").click();
  await expect(page.getByText("This is the last step.")).toBeVisible();
  await tab(page, "Formula").click();
  await expect(stage(page)).toContainText("a ≤ m ∧ m < b ∧ 0 < a ⇒");
});

test("the switch keeps the step, and a link keeps the switch", async ({ page, context }) => {
  await explore(page, SPLIT, "&step=0.2.1");
  await button(page, "Show every fact").press("Enter");
  await expect(exact(page)).toBeChecked();
  await expect(leaf(page)).toContainText("b−m−1 = b−m−1");
  await expect(step(page)).toBeFocused();
  await expect(rows(page).filter({ hasText: "cannot happen" })).toHaveCount(0);
  await button(page, "Share").click();
  const other = await context.newPage();
  await other.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(leaf(other)).toContainText("b−m−1 = b−m−1");
  await exact(other).press("Space");
  await expect(leaf(other)).not.toContainText("b−m−1");
  await expectStep(other, "0.2.1");
});

test("a call that cannot happen is reached from its line, from the tree by keyboard, and by a link", async ({
  page,
}) => {
  await explore(page, SPLIT);
  await expect(rows(page)).toHaveCount(5);
  await tree(page).press("End");
  await expect(selected(page)).toContainText("3 cases cannot happen");
  await tree(page).press("ArrowRight");
  await tree(page).press("ArrowRight");
  await expectStep(page, "0.0");
  await expect(step(page)).toContainText("This cannot happen: b < m clashes with m < b");
  await button(page, "Next").click();
  await expectStep(page, "0.2");
  await button(page, "Case 1").click();
  await expectStep(page, "0.2.0");

  await page.goto("about:blank");
  await explore(page, VALID, "&step=0.0.0");
  await expectStep(page, "0.0.0");
  await expect(selected(page)).toContainText("pruned");
});

test("Next passes over bookkeeping, and the step after it says what was done", async ({ page }) => {
  await explore(page, "1 -> y * 2 -> x |- 1 -> y", "&frame=off&prune=off");
  await expect(rows(page).last()).toContainText("1 order cannot happen");
  await button(page, "Next").click();
  await expectStep(page, "0.0.0");
  await expect(step(page)).toContainText("Then (NEmpEmp) has dropped right side 1");
  await rows(page).filter({ hasText: "(NEmpEmp)" }).click();
  await expectStep(page, "0.0");
});

test("Play passes over the calls that cannot happen", async ({ page }) => {
  await explore(page, SPLIT);
  await button(page, "Play").click();
  await expect(page.getByText("This is the last step.")).toBeVisible();
  await expectStep(page, "0.2.1");
});

for (const [width, colorScheme] of [
  [390, "dark"],
  [1366, "light"],
]) {
  test(`at ${width} px, ${colorScheme}, the gathered calls pass axe and do not overflow`, async ({
    page,
  }) => {
    await page.setViewportSize({ width, height: 768 });
    await page.emulateMedia({ colorScheme });
    await explore(page, SPLIT);
    await expect(step(page).locator(".impossible")).toBeVisible();
    await tree(page).press("End");
    await tree(page).press("Enter");
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  });
}
