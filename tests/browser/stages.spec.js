// The stages around P, the two methods, and countermodels.

import { heapfold } from "./command.js";
import { explore, stage, step, tab, tree } from "./explorer-handles.js";
import { expect, test } from "./fixtures.js";
import { button, status, VALID } from "./handles.js";

const OUTSIDE = "Array(1,5) |- Ex y. Array(1,1+y) * Array(2+y,5)";

const countermodel = (page) => page.getByRole("region", { name: "Countermodel" });
const direct = (page) => page.getByRole("region", { name: "The direct method" });

test("F and U can be switched, and the counts show what each saves", async ({ page }) => {
  await explore(page, "x -> 1 * 2 -> 2 * 1 -> 3 |- x -> 1 * Array(1, 2)");
  await tab(page, "Frame").click();
  await expect(stage(page)).toContainText("F takes away x ↦ 1");
  await expect(stage(page).locator("tbody td:nth-child(2)")).toHaveText(["1", "2", "1", "6"]);
  await page.getByLabel("Frame rule F").uncheck();
  await expect(stage(page)).toContainText("F is switched off");
  await page.getByLabel("Pruning U").uncheck();
  await expect(tab(page, "Sort")).toContainText("6 sorted entailments");
});

test("the sorted entailments say what U dropped and why, and lead to their steps", async ({ page }) => {
  await explore(page, "2 -> 20 * 1 -> 10 |- 1 -> 10 * 2 -> 20 | 3 -> 30");
  await tab(page, "Sort").click();
  await expect(stage(page)).toContainText("dropped by U 2 ↦ 20 cannot have the lowest address");
  await expect(stage(page)).toContainText("3 ↦ 30dropped by U It cannot have the same addresses");
  await button(page, "Unfold it").nth(1).click();
  await expect(step(page)).toContainText("Sorted entailment 2 starts here");
});

test("each leaf of the formula leads to its step, and SMT-LIB is copied as the command prints it", async ({
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await explore(page, VALID, "&exact=on");
  await tab(page, "Formula").click();
  await expect(stage(page)).toContainText("∀z₁. 0 < x ∧ x ≤ x ∧ x = x ⇒");
  await stage(page).getByText("As SMT-LIB").click();
  await button(page, "Copy SMT-LIB").click();
  await expect(button(page, "Copied")).toBeVisible();
  const script = await page.evaluate(() => navigator.clipboard.readText());
  expect(script).toContain("(check-sat)");
  expect(heapfold(["smt", "--method", "translation", "-e", VALID])).toContain(script);
  await button(page, "Go to its step (EmpEmp)").click();
  await expect(step(page)).toContainText("This leaf holds");
});

test("the method can be chosen, and the verdict says which one decided", async ({ page }) => {
  await explore(page, VALID, "&method=direct");
  await expect(status(page)).toHaveText(/^Valid.*by the direct method/);
  await expect(direct(page).getByRole("definition")).toHaveText([
    "0 < x",
    "true",
    "z₁ = 0",
    "0 < y ∧ 0 < x",
    "true",
    "z₁ = y",
  ]);
  await page.getByLabel("Method", { exact: true }).selectOption("translation");
  await expect(status(page)).toHaveText(/^Valid.*by the translation P/);
  await expect(direct(page)).toHaveCount(0);
});

test("outside the size condition P is marked as proving nothing, and the array is named", async ({
  page,
}) => {
  await explore(page, OUTSIDE);
  await expect(status(page)).toHaveText(/^Valid.*by the direct method/);
  await expect(page.getByText("Here P proves nothing.")).toBeVisible();
  await expect(tree(page)).toBeVisible();
  await tab(page, "Entailment").click();
  await expect(stage(page).getByRole("listitem").first()).toHaveText(
    /^not met.*Arr\(1, 1\+y\).*depends on y/,
  );
  await page.getByLabel("Method", { exact: true }).selectOption("translation");
  await expect(status(page)).toHaveText(/^Unknown.*Array\(1, ?1\+y\).*size condition/);
});

test("a countermodel is drawn with its pointers, and says why each succedent fails", async ({ page }) => {
  await explore(page, "x = 1 & y = 2 & x -> y * y -> 1 |- x -> y | x -> 0 * y -> 1");
  const picture = countermodel(page).getByRole("img");
  await expect(picture).toHaveAccessibleName("Store: x is 1, y is 2. Heap: cell 1 holds 2, cell 2 holds 1.");
  // From `x`, from `y`, and from the cell that holds `y`. The numeral 1 is no pointer.
  await expect(picture.locator(".paint-pointer")).toHaveCount(3);
  await expect(countermodel(page).getByRole("listitem")).toHaveText([
    /left side holds/,
    /address 2 is left over/,
    /address 1 holds 2/,
  ]);
});

test("a billion cells are drawn as one run", async ({ page }) => {
  await explore(page, "Array(1, 1000000000) |- emp");
  await expect(countermodel(page).getByRole("img").locator(".paint-array")).toHaveCount(1);
  await expect(countermodel(page)).toContainText("in all 1,000,000,000 cells");
});
