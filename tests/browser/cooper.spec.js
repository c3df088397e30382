// Cooper's elimination of a leaf, line by line.

import { expectNoSidewaysScroll, explore, step } from "./explorer-handles.js";
import { expect, expectAccessible, test } from "./fixtures.js";
import { button } from "./handles.js";

async function openCooper(page, text) {
  await explore(page, text);
  await step(page).getByText("Cooper's elimination").press("Enter");
  await expect(step(page)).toContainText("Negate.");
}

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 390],
]) {
  test(`each step is named, by keyboard, at ${width} px in the ${colorScheme} theme`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await openCooper(page, "x + 3 < z & emp |- Ex y. x < 3y & 3y < z & emp");
    await expect(step(page)).toContainText(
      /Pick a part.*Rename.*period 3.*Test points.*Simplify.*Put it back/,
    );
    for (const value of ["x+1", "x+2", "x+3"]) await expect(step(page)).toContainText(`y′ = ${value} gives`);
    const next = step(page).getByRole("button", { name: /^(Eliminate|Simplify)/ });
    while (await next.isVisible()) await next.press("Enter");
    await expect(step(page)).toContainText("No such values exist, so the leaf holds.");
    await expect(button(page, "Start again")).toBeFocused();
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  });
}

test("many test points come a page at a time", async ({ page }) => {
  await openCooper(page, "emp |- Ex y. (y + p) % 12 = 0 & emp");
  await expect(step(page)).toContainText("Showing test points 1 to 8 of 12");
  await button(page, "Later test points").click();
  await expect(step(page)).toContainText("y = 11 gives");
});

test("the steps end, and say why, where there are too many test points", async ({ page }) => {
  await openCooper(page, "emp |- Ex y. (y + p) % 4096 = 0 & emp");
  await expect(step(page)).toContainText("That makes 4,096 test points, too many to write out.");
});
