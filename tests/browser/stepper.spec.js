// The unfolding of P: the stepper, the tree, and what each step shows.

import { FOR_P } from "../../www/explorer/examples.ts";
import { CLAUSES } from "../../www/explorer/unfolding/clauses.ts";
import { heapfold } from "./command.js";
import { expectStep, explore, rows, star, step, tab, tree } from "./explorer-handles.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, expectText, status, VALID } from "./handles.js";

const SPLIT = "Array(a, a+n) & i <= n |- Array(a, a+i) * Array(a+i+1, a+n)";
const EXACT = "&exact=on";
const NEITHER = "&frame=off&prune=off";

/** The selected call as the command prints it, from what the step shows. */
function printed(article) {
  const path = article.dataset.step.split(".").map((number) => Number(number) + 1);
  const join = (cell, sign, none) =>
    [...cell.querySelectorAll(".part > .math")].map((part) => part.textContent).join(sign) || none;
  const [left, ...right] = [...article.querySelectorAll("tbody tr")].map(
    ({ cells }) => `${join(cells[1], " ∧ ", "true")}, ${join(cells[2], " ∗ ", "emp")}`,
  );
  const clause = article.querySelector("h3 .clause").textContent;
  return `${path.join(".")} ${clause} P(${left}, {${right.map((pair) => `(${pair})`).join(", ")}})`;
}

for (const [name, text] of [
  ["the paper's example (i)", VALID],
  ["a split array", SPLIT],
]) {
  test(`the stepper visits exactly the calls that the command prints, for ${name}`, async ({ page }) => {
    const calls = heapfold(["steps", "-e", text]).match(/^[\d.]+ \(.+\) P\(.*$/gm);
    expect(calls.length).toBeGreaterThan(3);
    await explore(page, text, EXACT);
    const expectCall = (call) => expect.poll(() => step(page).evaluate(printed)).toBe(call);
    for (const call of calls) {
      await expectCall(call);
      await button(page, "Next").click();
    }
    await expect(page.getByText("This is the last step.")).toBeVisible();
    await button(page, "Back").click();
    await expectCall(calls.at(-2));
    await button(page, "First").click();
    await expectCall(calls[0]);
    await button(page, "Last").click();
    await expectCall(calls.at(-1));
  });
}

test("each example gets its verdict, and every clause of P appears in one", async ({ page }) => {
  await page.goto(linkTo(VALID, EXACT));
  const seen = new Set();
  for (const { title, text, verdict } of FOR_P.flatMap((shelf) => shelf.examples)) {
    await page.getByRole("region", { name: "Examples" }).getByText(title, { exact: true }).click();
    await expectText(page, text);
    await expect(status(page), title).toHaveText(new RegExp(`^${verdict}`, "i"));
    await expect(page.getByRole("treeitem", { selected: true })).toBeVisible();
    for (const name of await rows(page).locator(".clause").allTextContents()) seen.add(name);
  }
  expect([...seen].sort()).toEqual(
    Object.values(CLAUSES)
      .map(({ name }) => `(${name})`)
      .sort(),
  );
});

test("a step shows its clause, rule, reason, additions, changes and repairs", async ({ page }) => {
  await explore(page, SPLIT, EXACT);
  await expect(step(page).getByRole("heading", { level: 3 })).toContainText("(ArrArr)");
  await expect(step(page)).toContainText("Every side starts with an array");
  await expect(step(page).locator(".equation")).toContainText("P(Π ∧ i < n ∧ 0 ≤ i, Arr(a+i+1, a+n),");
  await expect(step(page).getByRole("listitem").nth(2)).toContainText("Adds to Π: i < n ∧ 0 ≤ iR3");
  for (const repair of [1, 2, 3]) await expect(step(page)).toContainText(`Repair ${repair} to the paper`);
  await button(page, "Case 3").click();
  await expect(step(page).getByRole("row").nth(1).locator("mark")).toHaveText([
    "i < n",
    "0 ≤ iR3",
    "Arr(a+i+1, a+n)",
  ]);
  await expect(step(page).getByRole("table").getByRole("deletion")).toHaveText("Arr(a, a+i)");
  await expect(step(page)).toBeFocused();
});

test("the strips put the parts of an array under the whole", async ({ page }) => {
  await explore(page, SPLIT);
  const picture = step(page).getByRole("img").first();
  await expect(picture).toHaveAccessibleName(/left: Arr\(a, a\+n\)\. right 1: Arr\(a, a\+i\), then/);
  const boxes = await picture
    .locator("rect")
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const [whole, first, second] = boxes;
  expect(first.left).toBeCloseTo(whole.left);
  expect(second.right).toBeCloseTo(whole.right);
  expect(first.right).toBeLessThan(second.left);
  expect(first.top).toBeGreaterThan(whole.bottom);
});

test("a pruned branch can be opened", async ({ page }) => {
  await explore(page, VALID, EXACT);
  await rows(page).filter({ hasText: "pruned" }).click();
  await expect(step(page)).toContainText("the checker skips this call");
  await expect(rows(page).filter({ hasText: "pruned" })).toHaveCount(2);
});

test("of many cases, those that are not listed are counted and can be shown", async ({ page }) => {
  await explore(page, "Array(1, 1) |- Array(1, 2) | Array(1, 3) | Array(1, 4)", NEITHER);
  await rows(page).filter({ hasText: "21 cases cannot happen" }).click();
  await rows(page).filter({ hasText: "21 more, all pruned" }).click();
  await expect(step(page)).toContainText("the checker skips this call");
  await button(page, "First").click();
  await expect(step(page)).toContainText("21 other cases cannot happen");
  await page.getByLabel("Exactly as in the paper").check();
  await expect(step(page)).toContainText("Showing cases 1 of 22");
});

test("the failing leaf is one press away, with Cooper's elimination of it", async ({ page }) => {
  await explore(page, "x -> y |- Ex v. v < 3 & x -> v");
  await button(page, "Go to the failing leaf").click();
  await expect(page.getByRole("treeitem", { selected: true })).toContainText("fails");
  await expect(step(page)).toContainText(/This leaf fails, for instance when x = \d+, y = ([3-9]|\d\d)/);
  await page.getByText("Cooper's elimination").click();
  await expect(step(page)).toContainText("v = y gives");
  await page.getByRole("button", { name: "Eliminate x" }).click();
  await page.getByRole("button", { name: "Eliminate y" }).click();
  await expect(step(page)).toContainText("Such values exist, so the leaf fails.");
});

test("Play walks to the last step and stops", async ({ page }) => {
  await page.clock.install();
  await explore(page, VALID);
  await button(page, "Play").click();
  await expect(button(page, "Pause")).toBeVisible();
  await expect(async () => {
    await page.clock.fastForward(2000);
    await expect(button(page, "Play")).toBeVisible({ timeout: 200 });
  }).toPass({ intervals: [0] });
  await expectStep(page, "0.1.0");
});

test("Present fills the screen with the steps, which a remote control moves", async ({ page }) => {
  await explore(page, VALID);
  await button(page, "Present").click();
  await expect(page.locator(":fullscreen")).toContainText("Arr(x, x) ⊢ x ↦ 0 ∨");
  await page.keyboard.press("PageDown");
  await expectStep(page, "0.1");
  await button(page, "Leave").click();
  await expect(page.locator(":fullscreen")).toHaveCount(0);
});

test("with F and U off, the tree of 8 atoms a side opens before the verdict, and scrolls", async ({
  page,
}) => {
  const text = `${star(8, (x) => `${x} -> 0`)} |- ${star(8, (x) => `Array(${x}, ${x})`)}`;
  // The check would end with its memory, sooner or later than the tree opens, so it is held back.
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message.name !== "explain_ruling") post.call(this, message);
    };
  });
  await page.goto(linkTo(text, `${NEITHER}&method=translation&seconds=600`));
  await expect(rows(page).first()).toHaveAttribute("aria-setsize", "40320");
  await expect(status(page)).toHaveText(/^Checking/);
  await button(page, "Cancel").click();
  await expect(step(page)).toContainText("Showing succedents 1 to 6 of 40,320");
  await expect(tab(page, "Sort")).toContainText("40,320 sorted entailments");
  await expect(async () => {
    await tree(page).evaluate((box) => box.scrollBy(0, 5000));
    expect(Number(await rows(page).last().getAttribute("aria-posinset"))).toBeGreaterThan(500);
  }).toPass({ intervals: [50] });
  expect(await rows(page).count()).toBeLessThan(40);
});
