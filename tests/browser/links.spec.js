// Links, history and drafts.

import { readFileSync } from "node:fs";
import { expect, linkTo, test } from "./fixtures.js";
import {
  button,
  chooseSolver,
  editor,
  expectText,
  INVALID,
  notice,
  paste,
  status,
  VALID,
} from "./handles.js";

const KEPT = JSON.parse(readFileSync(new URL("../unit/fixtures/links-1.json", import.meta.url), "utf8"));

const DRAFT = "mine -> 1 |- Array(mine, mine)";

const selectedStep = (page) => page.getByRole("treeitem", { selected: true });

async function leaveDraft(page) {
  await page.goto("./");
  await paste(page, DRAFT);
  await page.goto("about:blank");
}

test("Share gives a link that restores every setting", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const text = `${INVALID}\n3 -> 10 * 4 -> 11 ⊢ Array(3, 4)`;
  await page.goto(linkTo(text));
  await chooseSolver(page, "Both");
  await expect(status(page)).toHaveText(/z3: invalid/);
  await button(page, "Show the one below").click();
  await page.getByLabel("Method", { exact: true }).selectOption("translation");
  await page.getByLabel("Time limit").selectOption("30");
  await page.getByLabel("Frame rule F").uncheck();
  await page.getByLabel("Pruning U").uncheck();
  await page.getByRole("treeitem").nth(1).click();
  await expect(page.getByRole("treeitem").nth(1)).toHaveAttribute("aria-selected", "true");
  const step = await selectedStep(page).textContent();
  await button(page, "Share").click();
  await expect(notice(page, "Link copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toMatch(/\/#v1=[0-9A-Za-z]+$/);

  await page.evaluate(() => localStorage.clear());
  const other = await context.newPage();
  await other.goto(link);
  await expectText(other, text);
  await expect(status(other)).toHaveText(/^Valid/);
  await expect(other.getByRole("radio", { name: "Both" })).toBeChecked();
  await expect(other.getByLabel("Method", { exact: true })).toHaveValue("translation");
  await expect(other.getByLabel("Time limit")).toHaveValue("30");
  await expect(other.getByLabel("Frame rule F")).not.toBeChecked();
  await expect(other.getByLabel("Pruning U")).not.toBeChecked();
  await expect(selectedStep(other)).toHaveText(step);
});

test("a kept link of format 1 opens", async ({ page }) => {
  await page.goto(`./${KEPT[0].link}`);
  await expectText(page, KEPT[0].settings.text);
  await expect(status(page)).toHaveText(/^Valid/);
});

for (const [link, message] of [
  [KEPT[0].link.slice(0, -9), "damaged or cut short"],
  ["#v2=FromTheFuture", "later version"],
]) {
  test(`a link that is refused ("${message}") loses no draft`, async ({ page }) => {
    await leaveDraft(page);
    await page.goto(`./${link}`);
    await expect(notice(page, message)).toBeVisible();
    await expectText(page, DRAFT);
    await page.goto("./");
    await expectText(page, DRAFT);
  });
}

test("opening a link, and even editing it, keeps the draft", async ({ page }) => {
  await leaveDraft(page);
  await page.goto(linkTo(VALID));
  await page.getByLabel("Pruning U").uncheck();
  await page.goto("./");
  await expectText(page, DRAFT);

  await page.goto(linkTo(VALID));
  await paste(page, INVALID);
  await page.goto("./");
  await expectText(page, INVALID);
  await button(page, "My drafts").click();
  await button(page, DRAFT).click();
  await expectText(page, DRAFT);
});

test("Back and Forward pass through a draft, a link and an example", async ({ page }) => {
  await page.goto("./");
  await paste(page, DRAFT);
  await page.goto(linkTo(INVALID));
  await expect(status(page)).toHaveText(/^Invalid/);
  await page.getByRole("button", { name: /Two cells make an array/ }).click();
  await expect(editor(page)).toContainText("Array(3, 4)");
  await page.goBack();
  await expectText(page, INVALID);
  await page.goBack();
  await expectText(page, DRAFT);
  await expect(status(page)).toHaveText(/^Valid/);
  await page.goForward();
  await expectText(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid/);
});

test("a reload straight after typing keeps the last key", async ({ page }) => {
  await page.goto("./");
  await paste(page, DRAFT);
  await page.keyboard.type(" | emp");
  await page.reload();
  await expectText(page, `${DRAFT} | emp`);
  await button(page, "My drafts").click();
  await expect(page.getByText("no other draft")).toBeVisible();
});
