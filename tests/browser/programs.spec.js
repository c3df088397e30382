// The Programs view, as a student uses it.

import { readFileSync } from "node:fs";
import { ENDLESS } from "../limits/endless.js";
import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
import { button, openFile, status } from "./handles.js";

const editor = (page) => page.getByRole("textbox", { name: "Program" });
const outline = (page) => page.getByRole("list", { name: "Proof outline" });
const memory = (page) => page.getByRole("region", { name: "Memory at the cursor" });
const run = (page) => page.getByRole("region", { name: "Failing run" });
const open = (page, text, rest = "") => page.goto(linkTo(text, `&view=programs${rest}`));

const WRITE = "{ Array(p, p+3) }\n*p = 5;\nfree(p);\n{ Array(p+1, p+3) }";
const USE_AFTER_FREE = "{ p -> 7 }\nq = p;\nfree(p);\nx = *q;\n{ true }";

test("each sample triple gets its verdict, in the gutter and in the status", async ({ page }) => {
  const text = readFileSync(new URL("../programs/triples.hoare", import.meta.url), "utf8");
  const expected = [...text.matchAll(/RESULT:(\w+)/g)].map(([, word]) => word);
  await page.goto("./");
  await button(page, "Programs").click();
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  await openFile(page, "triples.hoare", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(page.getByText("9 valid, 5 invalid")).toBeVisible();
  for (const [at, verdict] of expected.entries()) {
    await expect(page.getByText(`${at + 1} of 14`)).toBeVisible();
    await expect(status(page)).toHaveText(new RegExp(`^${verdict}`));
    if (at === 7) await expect(status(page)).toContainText("Line 30:");
    await button(page, "Show the one below").click();
  }
});

test("the outline has the states, the cursor chooses the memory, and a link keeps both", async ({ page }) => {
  await open(page, WRITE);
  await expect(outline(page)).toContainText(/p ↦ 5 ∗ Arr/);
  await expect(memory(page)).toContainText("at the start");
  await editor(page).getByText("5", { exact: true }).click();
  await page.keyboard.press("End");
  await expect(memory(page)).toContainText("after line 2");
  await expect(memory(page).getByRole("img")).toHaveAccessibleName(/p ↦ 5, then Arr/);
  await outline(page).locator("[aria-pressed=false]").last().click();
  await expect(memory(page)).toContainText("after line 3");

  await button(page, "Share").click();
  const other = await page.context().newPage();
  await other.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(status(other)).toHaveText(/^Valid/);
  await expect(memory(other)).toContainText("after line 3");
});

test("an obligation is one click from the explorer, and Back returns", async ({ page }) => {
  await page.goto("./#view=programs");
  await page.getByRole("button", { name: /^Insertion sort/ }).click();
  await outline(page).getByRole("button", { name: "a[j] writes to an allocated cell" }).first().click();
  await expect(page.getByRole("textbox", { name: "Entailment" })).toContainText("// Line 9: a[j] writes");
  await expect(status(page)).toHaveText(/^Valid.*left side/);
  await page.goBack();
  await expect(editor(page)).toContainText("a[j] = a[j-1];");
  await expect(status(page)).toHaveText(/^Valid.*entailments/);
});

test("a failure is underlined, and its run can be stepped through", async ({ page }) => {
  await open(page, USE_AFTER_FREE);
  await expect(status(page)).toHaveText(
    /^Invalid Line 4: \*q reads address \d+, which is unallocated: it was freed on line 3/,
  );
  await expect(editor(page).locator(".problem")).toHaveText("*q");
  await expect(run(page).getByRole("img")).toHaveAccessibleName(/Heap: empty/);
  await run(page)
    .getByRole("button", { name: /^Start/ })
    .click();
  await expect(run(page).getByRole("img")).toHaveAccessibleName(/holds 7/);
  await button(page, "Open in the explorer").click();
  await expect(status(page)).toHaveText(/^Invalid There is a heap/);
});

test("a weak invariant is called so, and typing repairs it", async ({ page }) => {
  await open(page, "{ emp } i = 0;\nwhile (i < n) invariant { emp\n} { i++; }\n{ i = n }");
  await expect(status(page)).toHaveText(/^Invalid Line 4.*invariant on line 2.*may be too weak/);
  await editor(page).getByText("invariant").click();
  await page.keyboard.press("End");
  await page.keyboard.insertText(" & i <=");
  await expect(status(page)).toHaveText(/^Error.*Line 2/);
  await expect(outline(page)).toBeHidden();
  await page.keyboard.insertText(" n");
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(run(page)).toBeHidden();
});

test("reversal verifies, and with one line broken its run is stepped through from the precondition", async ({
  page,
}) => {
  await page.goto("./#view=programs");
  await page.getByRole("button", { name: /^List reversal/ }).click();
  await expect(status(page)).toHaveText(/^Valid.*checked/);
  await expect(memory(page).getByRole("img")).toBeVisible();
  await editor(page).getByText("k := [i+").click();
  await page.keyboard.press("Home");
  await page.keyboard.insertText("[i+1] := j; ");
  await expect(status(page)).toHaveText(/^Invalid/);
  await expect(run(page)).toContainText("a state that the precondition allows");

  const picture = () => run(page).getByRole("img").innerHTML();
  await expect(run(page).getByRole("heading", { name: "When it fails" })).toBeVisible();
  const last = await picture();
  await button(page, "To the start of the run").click();
  await expect(run(page).getByRole("heading", { name: "At the start" })).toBeVisible();
  await expect.poll(picture).not.toBe(last);
  await button(page, "One step forwards").click();
  await expect(run(page).getByRole("heading", { name: "After line 2" })).toBeVisible();
  await button(page, "One step back").click();
  await expect(run(page).getByRole("heading", { name: "At the start" })).toBeVisible();
  await expectAccessible(page);
});

test("a call shows what it takes and its frame, in the outline, in pictures and in LaTeX", async ({
  page,
}) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("./#view=programs");
  await page.getByRole("button", { name: /^Two stacks/ }).click();
  await expect(status(page)).toHaveText(/^Valid/);
  const call = outline(page)
    .getByRole("button", { name: /^takes/ })
    .first();
  await expect(call).toHaveText(/takes stack\(7 :: s, a\).*frame stack\(t, b\).*gives back.*stack\(s, a\)/);
  await call.click();
  await expect(memory(page)).toContainText("Before the call on line 5");
  await expect(memory(page).getByRole("img")).toHaveCount(2);
  await expect(memory(page)).toContainText("frame");
  await expectAccessible(page);
  await button(page, "Copy the outline as LaTeX").click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/pop\(a\).*\\right\\\} \\ast \(\S*stack\S*\(t, b\)\)/s);
});

test("a program that takes too long can be cancelled, or ends as unknown", async ({ page }) => {
  const text = `{ ${ENDLESS.replace("|-", "} skip; {")} }`;
  await open(page, text, "&seconds=600");
  await button(page, "Cancel").click();
  await expect(status(page)).toHaveText(/^Unknown You cancelled/);
  await page.getByLabel("Time limit").selectOption("1");
  await expect(status(page)).toHaveText(/^Unknown The time limit ran out/);
  await expect(page.getByText("The proof was cut short")).toBeVisible();
});

for (const [width, colorScheme] of [
  [390, "dark"],
  [1440, "light"],
]) {
  test(`at ${width} px, ${colorScheme}, axe finds nothing and nothing overflows`, async ({ page }) => {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    await open(page, "{ i < n & Arr2(a, n) }\na[i] = 1;\np = malloc(2);\n{ Arr2(a, n) }", "&step=1");
    await expect(run(page)).toContainText("leaks");
    await expect(memory(page).getByRole("img")).toHaveCount(4);
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
