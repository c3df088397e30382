// Lists and trees: countermodels as boxes and arrows, the search's proof, and proofs by hand.

import { readFileSync } from "node:fs";
import { expectNoSidewaysScroll } from "./explorer-handles.js";
import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
import { button, editor, notice, openFile, saved, status } from "./handles.js";

const APPEND = "lseg(s,x,y) * list(t,y) |- list(s ++ t, x)";
const PROVED = "The kernel has checked your proof.";

const goal = (page) => page.getByRole("region", { name: "The selected goal" });
const rows = (page) => page.getByRole("treeitem");
const settled = (page) => expect(page.locator(".proof[aria-busy=false]")).toBeVisible();

async function byHand(page, text) {
  await page.goto(linkTo(text));
  await button(page, "Prove it by hand").click();
  await settled(page);
}

/** Clicks an atom, and then one of the steps that it offers. */
async function take(page, side, atom, step) {
  const before = await goal(page).elementHandle();
  await goal(page).getByRole("group", { name: side }).getByRole("button", { name: atom }).click();
  await goal(page)
    .getByRole("list", { name: "Steps on offer" })
    .getByRole("button", { name: step })
    .first()
    .click();
  await before.waitForElementState("hidden");
}

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("append is proved by hand, shared, and reopened", async ({ page, browser }) => {
  await byHand(page, APPEND);
  await take(page, "Left", "lseg", "Start an induction");
  await take(page, "Left", "list", "Match");
  await take(page, "Left", "lseg", "Use the induction hypothesis");
  await take(page, "Left", "list", "Unfold");
  await take(page, "Right", "list", "Fold");
  await take(page, "Right", "lseg", /Fold.*↦/);
  await take(page, "Right", /^x ↦/, /Match x ↦/);
  await take(page, "Right", "↦", "Match");
  await expect(page.getByText("1 goal to prove.")).toBeVisible();
  await take(page, "Right", "lseg", "Match");
  await expect(page.getByText(PROVED)).toBeVisible();
  await expectAccessible(page);

  await button(page, "Share").click();
  await expect(notice(page, "Link copied")).toBeVisible();
  const other = await browser.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(other.getByText(PROVED)).toBeVisible();
  await expect(rows(other).filter({ hasText: "Use the induction hypothesis" })).toContainText("IH");
  await button(other, "Undo").click();
  await expect(other.getByText("1 goal to prove.")).toBeVisible();
  await button(other, "Redo").click();
  await expect(other.getByText(PROVED)).toBeVisible();
  await other.close();
});

test("a wrong step shows a countermodel, and after undoing it hints finish the proof", async ({ page }) => {
  await byHand(page, "list(x) * list(y) |- list(y) * list(x)");
  await take(page, "Left", "list(x)", "with list(y)");
  await expect(page.getByRole("region", { name: "Countermodel of the goal" }).getByRole("img")).toBeVisible();
  await button(page, "Undo").click();
  for (const left of ["list(x) ∗ list(y)", /^list\(.\)$/]) {
    await expect(goal(page).getByRole("group", { name: "Left" })).toHaveText(left);
    await button(page, "Suggest a step").click();
    await button(page, "Take this step").click();
  }
  await expect(page.getByText(PROVED)).toBeVisible();
});

test("a link with a step that does not fit keeps the steps before it", async ({ page }) => {
  await page.goto(`${linkTo(APPEND)}&proof=${encodeURIComponent("induct 1;unfold 7")}`);
  await expect(page.getByText("Step 2 does not fit this text.")).toBeVisible();
  await expect(page.getByText("2 goals to prove.")).toBeVisible();
});

test("two segments that do not join show their lasso", async ({ page }) => {
  await page.goto(linkTo("ls(x,y) * ls(y,z) |- ls(x,z)"));
  const card = page.getByRole("region", { name: "Countermodel" });
  await expect(card.getByRole("img")).toHaveAccessibleName(
    /in ls\(x, y\).*in ls\(y, z\).*The pointers form a cycle/,
  );
  await expect(card).toContainText("leaves 2 cells over");
  await button(page, "Export").click();
  await expect(button(page, "Copy the boxes and arrows as TikZ")).toBeVisible();
  expect(await saved(page, "Save as SVG")).toContain("<svg");
});

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 390],
]) {
  test(`the search's proof is stepped through and saved, at ${width} px in the ${colorScheme} theme`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.goto(linkTo(APPEND));
    await expect(goal(page)).toContainText("Unfold list(t, y)");
    await rows(page).filter({ hasText: "By induction" }).click();
    await expect(goal(page)).toContainText("By induction on lseg(s, x, y)");
    await expect(goal(page).getByRole("img")).toHaveCount(3);
    await button(page, "Next").click();
    await expect(goal(page).getByRole("heading")).toHaveText("Case 1");
    await rows(page).filter({ hasText: "Use the induction hypothesis" }).click();
    await expect(goal(page)).toContainText("IH, used here");
    await expectAccessible(page);
    await page.getByText("The whole proof").click();
    expect(await saved(page, "Save the proof as SVG")).toContain("[IH] Use the induction hypothesis");
    expect(await saved(page, "Save the proof as LaTeX")).toContain("Use the induction hypothesis");
    await expectNoSidewaysScroll(page);
  });
}

test("a file of SL-COMP opens as text, and gets its verdict", async ({ page }) => {
  await page.goto(linkTo(APPEND));
  await openFile(page, "segments.smt2", readFileSync(new URL("../corpus/segments.smt2", import.meta.url)));
  await expect(editor(page)).toContainText("pred seg(from, to)");
  await expect(status(page)).toContainText("The proof has been checked");
});
