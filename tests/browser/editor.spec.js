// Typing: symbols, errors in place, and several entailments.

import { step, tree } from "./explorer-handles.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, editor, expectText, INVALID, paste, status, VALID } from "./handles.js";

const gutter = (page) => page.locator(".gutter-verdict");

/** The text of the line before the underline. */
function before(underline) {
  const range = new Range();
  range.setStart(underline.closest(".cm-line"), 0);
  range.setEndBefore(underline);
  return range.toString();
}

test("an error after ↦, x₁ or 𝑥 is underlined at the right character", async ({ page }) => {
  await page.goto("./");
  for (const start of ["x ↦ ", "x₁ ↦ x₁ ", "𝑥 ↦ 𝑥 ∗ 𝑦 ↦ 1 "]) {
    await paste(page, `𝑥 ↦ 1 ⊢ 𝑥 ↦ 1 // ↦ 𝑥\n${start}@ ⊢ emp`);
    await expect(status(page)).toHaveText(
      new RegExp(`^Error.*@.*Line 2, column ${[...start].length + 1}\\.`),
    );
    const underline = editor(page).locator(".problem");
    await expect(underline).toHaveText("@");
    await expect(underline).toHaveAttribute("title", /@/);
    expect(await underline.evaluate(before)).toBe(start);
  }
});

test("LaTeX commands and the buttons type symbols, and the syntax is one click away", async ({ page }) => {
  await page.goto("./");
  await editor(page).fill("");
  await expect(status(page)).toHaveText(/holds no entailment/);
  await page.keyboard.type(String.raw`x \mapsto 1 /\ 1 \le x`);
  await button(page, "entails").click();
  await button(page, "Array of cells").click();
  await page.keyboard.type("x, x");
  await expectText(page, String.raw`x ↦ 1 /\ 1 ≤ x ⊢ Array(x, x)`);
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(editor(page).locator(".token-spatial")).toHaveText(["↦", "Array"]);
  await button(page, "Syntax").click();
  await expect(page.getByRole("region", { name: "Syntax" })).toContainText("Arr2(a, n)");
});

test("no answer stands beside newer text", async ({ page }) => {
  await page.goto(linkTo(INVALID));
  await expect(page.getByRole("region", { name: "Countermodel" })).toBeVisible();
  await expect(step(page)).toBeVisible();
  // Looks at each frame that is drawn with the new text.
  await page.evaluate(() => {
    window.frames_ = [];
    (function look() {
      const text = (selector) => document.querySelector(selector)?.textContent ?? "";
      if (text(".cm-content").includes("Ex")) window.frames_.push(text("main"));
      requestAnimationFrame(look);
    })();
  });
  await paste(page, VALID);
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(tree(page)).toBeVisible();
  const frames = await page.evaluate(() => window.frames_);
  expect(frames.length).toBeGreaterThan(0);
  expect(frames.filter((text) => /Invalid|✗|A countermodel|failing leaf/.test(text))).toEqual([]);
});

test("each entailment has its verdict in the gutter, and the cursor chooses one", async ({ page }) => {
  await page.goto(
    linkTo(`${VALID}\n// RESULT:Valid\n${INVALID}\nx -> 1 |- ls(x, y)\n3 -> 10 |- Array(3, 3)`),
  );
  await expect(gutter(page)).toHaveText(["✓", "✗", "!", "✓"]);
  await expect(page.getByText("2 valid, 1 invalid, 1 unreadable")).toBeVisible();
  await editor(page).locator(".cm-line").nth(2).click();
  await expect(status(page)).toHaveText(/^Invalid.*RESULT comment expects the opposite/);
  await page.keyboard.press("ArrowDown");
  await expect(status(page)).toHaveText(/^Error.*Line 4/);
  await page.keyboard.press("ArrowDown");
  await expect(step(page)).toContainText("3 ↦ 10");
  await expect(gutter(page)).toHaveText(["✓", "✗", "!", "✓"]);
});
