// The keyboard alone, axe, and both widths in both themes.

import { expectNoSidewaysScroll, expectStep, explore, stage, step, tab, tree } from "./explorer-handles.js";
import { expect, expectAccessible, test } from "./fixtures.js";
import { button, editor, expectText, INVALID, notice, paste, status } from "./handles.js";

const RICH =
  "Array(a, a+n) * x -> a & i <= n |- x -> a * Array(a, a+i) * Array(a+i+1, a+n) | x -> a * a -> _";

/** Presses Tab, or another key, until `target` has the focus. */
async function reach(page, target, key = "Tab") {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`${key} never reaches ${target}`);
}

test("all of it works by keyboard alone", async ({ page }) => {
  const press = (key) => page.keyboard.press(key);
  const use = async (target, key) => {
    await reach(page, target, key);
    await press("Enter");
  };
  await page.goto("./");
  await reach(page, editor(page));
  await press("ControlOrMeta+a");
  await page.keyboard.type("Array(x, x)");
  await use(button(page, "entails"));
  await page.keyboard.type("x -> 1");
  await expectText(page, "Array(x, x) ⊢ x -> 1");
  await reach(page, page.getByLabel("Method", { exact: true }));
  await press("ArrowDown");
  await expect(status(page)).toHaveText(/^Invalid.*translation P/);
  await use(page.getByRole("button", { name: /^Contents are unknown/ }));
  await expectText(page, "Array(x, x) |- x -> 0");
  await use(button(page, "Skip this panel"), "Shift+Tab");
  await reach(page, page.getByLabel("Pruning U"));
  await press("Space");
  await expect(page.getByLabel("Pruning U")).not.toBeChecked();

  await reach(page, page.getByLabel("Exactly as in the paper"));
  await press("Space");

  await reach(page, button(page, "Go to the failing leaf"));
  for (const [key, path] of Object.entries({
    n: "0.0",
    ArrowRight: "0.1",
    b: "0.0",
    "]": "0.1.0",
    "[": "0",
    f: "0.1.0",
  })) {
    await press(key);
    await expectStep(page, path);
  }
  await reach(page, tree(page));
  for (const [key, path] of Object.entries({ Home: "0", ArrowDown: "0.0", End: "0.1.0", ArrowLeft: "0.1" })) {
    await press(key);
    await expectStep(page, path);
  }
  await use(button(page, "The next call"));
  await use(page.getByText("Cooper's elimination"));
  await expect(step(page)).toContainText("Eliminate");

  await reach(page, tab(page, "Unfold"), "Shift+Tab");
  await press("ArrowRight");
  await use(button(page, "Go to its step (EmpEmp)"));
  await expect(tab(page, "Unfold")).toBeFocused();
  await use(button(page, "Share"), "Shift+Tab");
  await expect(notice(page, /copied|copy the link/)).toBeVisible();
  await press("Escape");
  await expect(button(page, "Share")).toBeFocused();
});

for (const [width, colorScheme] of [
  [1440, "light"],
  [1440, "dark"],
  [390, "light"],
  [390, "dark"],
]) {
  test(`at ${width} px, ${colorScheme}, axe finds nothing and nothing overflows`, async ({ page }) => {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    await explore(page, RICH);
    await button(page, "Case 1").click();
    await expect(step(page).locator("table mark").first()).toBeVisible();
    await expect(button(page, "Go to the failing leaf")).toBeVisible();
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  });
}

test("the other stages, the help and an error pass too", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 900 });
  await page.emulateMedia({ colorScheme: "dark" });
  await explore(page, RICH, "&method=translation");
  await button(page, "Syntax").click();
  const shown = { Entailment: "has size", Frame: "takes away", Sort: "dropped by U", Formula: "fails" };
  for (const [name, text] of Object.entries(shown)) {
    await tab(page, name).click();
    await expect(stage(page)).toContainText(text);
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  }
  await paste(page, `${INVALID}\nx -> @ |- emp`);
  await expect(status(page)).toHaveText(/^Error/);
  await expectAccessible(page);
});

test("the other theme can be chosen, and is kept", async ({ page }) => {
  await page.goto("./");
  await button(page, "Switch between light and dark").click();
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});
