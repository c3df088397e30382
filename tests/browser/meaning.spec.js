// Assertions with any connectives: their notes, reasons and pictures of meaning.

import { expectNoSidewaysScroll } from "./explorer-handles.js";
import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
import { paste, status } from "./handles.js";

const region = (page, name) => page.getByRole("region", { name, exact: true });
const row = (side, formula) => side.locator(".subformula").filter({ hasText: formula }).last();

test("a star shows the share of each part", async ({ page }) => {
  await page.goto(linkTo("x -> 1 * true |- x -> 1"));
  const left = region(page, "The left side");
  await expect(left).toContainText("The cells split so that each part holds on its share");
  await expect(row(left, "x ↦ 1").locator(".cell-chip.own")).toHaveCount(1);
  await expect(row(left, "x ↦ 1").locator(".cell-chip.other")).toHaveCount(1);
  await expect(region(page, "The right side")).toContainText("is left over");
});

test("a wand shows the added heap that breaks it, in both themes and on a phone", async ({ page }) => {
  await page.goto(linkTo("x -> 1 |- y -> 2 -* x -> 1 * y -> 3"));
  const right = region(page, "The right side");
  await expect(row(right, "y ↦ 3")).toContainText(/^False.*added.*holds 2/);
  await expect(page.getByText("The translation P has no steps here")).toBeVisible();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);
  await right.locator("summary").first().press("Enter");
  await expect(right.locator(".subformula")).toHaveCount(1);
});

test("a quantifier shows its witness", async ({ page }) => {
  await page.goto(linkTo("x -> 7 * true |- All v. !(x -> v * true)"));
  await expect(region(page, "The right side")).toContainText("It fails for v = 7");
});

test("a law is refuted with an instance that can be changed, or proved in words", async ({ page }) => {
  await page.goto(linkTo("a ↦ 0 ∗ R ⊢ a ↦ 0"));
  await expect(page.getByText("is read as an assertion")).toBeVisible();
  const countermodel = region(page, "Countermodel");
  await expect(countermodel).toContainText(/R stands for.*so this state is a countermodel/);
  await countermodel.getByText("Change this state").click();
  await page.getByRole("textbox", { name: "Formula for R" }).fill("emp");
  await expect(countermodel).toContainText("Both sides are false in this state");
  await paste(page, "P * (P -* Q) |- Q");
  await expect(status(page)).toHaveText(/^Valid.*whatever the assertion variables.*has been checked/);
  await expect(region(page, "Why it holds")).toContainText("whatever is added has to work");
});

test("a lone formula shows several states", async ({ page }) => {
  await page.goto(linkTo("x -> -, y * true"));
  await expect(status(page)).toHaveText(/^Satisfiable/);
  await page.getByRole("list", { name: "States" }).getByRole("button").nth(3).click();
  await expect(region(page, "States that satisfy it")).toContainText("This state satisfies the formula");
});
