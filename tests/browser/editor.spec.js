// Typing: symbols, errors in place, and several entailments.

import { expectNoSidewaysScroll, step, tree } from "./explorer-handles.js";
import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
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
    linkTo(`${VALID}\n// RESULT:Valid\n${INVALID}\nx -> 1 |- dll(x, y)\n3 -> 10 |- Array(3, 3)`),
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

const options = (page) => page.getByRole("listbox").getByRole("option");

/** Replaces the text, and waits until completion has been fetched. */
async function startTyping(page, text, field = editor(page)) {
  await field.click();
  await expect(field).toHaveAttribute("aria-autocomplete", "list");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(text);
}

/** The list ignores keys in the moment after it opens, so that it takes none that was meant for the text. */
async function chooseFirst(page) {
  await expect(async () => {
    await page.keyboard.press("ArrowDown");
    await expect(options(page).first()).toHaveAttribute("aria-selected", "true", { timeout: 200 });
  }).toPass();
  await page.keyboard.press("Enter");
}

test("brackets are matched, and lines are numbered once there are several", async ({ page }) => {
  const numbers = page.locator(".cm-lineNumbers .cm-gutterElement:visible");
  await page.goto("./");
  await paste(page, "x -> 1 |- (Array(x, x))");
  await expect(editor(page).locator(".cm-matchingBracket")).toHaveText(["(", ")"]);
  await expect(numbers).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(numbers).toHaveText(["1", "2"]);
  await page.keyboard.press("Backspace");
  await expect(numbers).toHaveCount(0);
  await page.goto(linkTo(`${VALID}\n${INVALID}`));
  await expect(numbers).toHaveText(["1", "2"]);
});

test("names and keywords are completed, by code that the first verdict does without", async ({
  page,
  site,
}) => {
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.goto("./");
  await expect(status(page)).toHaveText(/^Valid/);
  expect(site.requests.filter((name) => name.includes("completion"))).toEqual([]);
  await startTyping(page, "// argued\narea -> 1 |- ar");
  await expect(options(page).locator(".cm-completionLabel")).toHaveText(["area", "Array", "Arr", "Arr2"]);
  await chooseFirst(page);
  await page.keyboard.type(" -> _ * em");
  await options(page).filter({ hasText: "emp" }).click();
  await expectText(page, "// argued\narea -> 1 |- area -> _ * emp");

  await button(page, "Programs").click();
  await startTyping(page, "{ emp } inv", page.getByRole("textbox", { name: "Program" }));
  await expect(options(page)).toHaveText([/^invariant/]);
});

test("completion takes no key until an option is chosen", async ({ page }) => {
  await page.goto("./");
  await startTyping(page, "depth -> 1 |- de");
  await expect(options(page)).toHaveCount(1);
  await page.keyboard.press("Enter");
  await page.keyboard.type("de");
  await expectText(page, "depth -> 1 |- de\nde");
  await page.keyboard.type("p");
  await expect(options(page)).toHaveCount(1);
  await page.keyboard.press("Escape");
  await expect(options(page)).toHaveCount(0);
  await page.keyboard.type("t");
  await expect(options(page)).toHaveCount(1);
  await page.keyboard.press("Tab");
  await expect(button(page, "entails")).toBeFocused();
  await expectText(page, "depth -> 1 |- de\ndept");
});

for (const colorScheme of ["light", "dark"]) {
  test(`at 390 px, ${colorScheme}, the list of completions passes axe and fits`, async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 800 });
    await page.emulateMedia({ colorScheme });
    await page.goto("./");
    await startTyping(page, "area -> 1 * arc -> 2\n|- area -> 1 * (arc -> 2) * ar");
    await expect(options(page)).toHaveCount(5);
    await expect(status(page)).toHaveText(/^Invalid/);
    await page.keyboard.press("ArrowDown");
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  });
}
