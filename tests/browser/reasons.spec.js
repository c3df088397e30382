// Why a valid entailment holds, and the repairs of an invalid one.

import { readdirSync, readFileSync } from "node:fs";
import { GALLERY } from "../../www/explorer/examples.ts";
import { expectNoSidewaysScroll } from "./explorer-handles.js";
import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
import { button, expectText, paste, status, VALID } from "./handles.js";

const reason = (page) => page.getByRole("region", { name: "Why it holds" });
const repairs = (page) => page.getByRole("region", { name: "Repairs" });

test("a valid entailment shows its cases, each with its witnesses and a picture", async ({ page }) => {
  await page.goto(linkTo(VALID));
  await expect(reason(page)).toContainText("y is the value at x");
  await expect(reason(page).getByRole("img")).toHaveCount(2);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);
  await paste(page, "x -> 1 * x -> 2 |- emp");
  await expect(reason(page)).toContainText("No heap satisfies the left side");
});

test("the reason for each valid example of the gallery and the lessons fits on a laptop's screen", async ({
  page,
}) => {
  const lessons = readdirSync("www/lessons").map((name) => readFileSync(`www/lessons/${name}`, "utf8"));
  const taught = lessons.flatMap((lesson) => [...lesson.matchAll(/^```example.*\n([^`]*)^```/gm)]);
  const texts = new Set([
    ...GALLERY.flatMap(({ examples }) => examples.map(({ text }) => text)),
    ...taught.map(([, text]) => text.replace(/^\w+: .*$/gm, "").trim()),
  ]);
  expect(taught.length).toBeGreaterThan(10);
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto("./");
  let valid = 0;
  for (const text of texts) {
    await paste(page, text);
    await expect(status(page)).toHaveText(/^(Valid|Invalid|Unknown|Satisfiable|Unsatisfiable)/);
    if (!(await status(page).textContent()).startsWith("Valid")) continue;
    // A proof by induction is read one goal at a time.
    const card = reason(page).or(page.getByRole("region", { name: "The selected goal" }));
    await expect(card.locator("p, li").first(), text).toBeVisible();
    await expect(card, text).not.toContainText(/cannot be shown|ran out|more cases/);
    expect.soft((await card.boundingBox()).height, text).toBeLessThan(640);
    valid++;
  }
  expect(valid).toBeGreaterThan(20);
});

test("a repair is applied by keyboard to the chosen entailment alone, and can be undone", async ({
  page,
}) => {
  const [invalid, other] = ["x -> y * y -> x |- x -> y", "// kept\nemp |- emp"];
  await page.goto(linkTo(`${invalid}\n${other}`));
  await expect(repairs(page)).toContainText("Add the frame y ↦ x");
  await expectAccessible(page);
  await button(page, "Apply").press("Enter");
  await expectText(page, `${invalid} * y -> x\n${other}`);
  await expect(status(page)).toHaveText(/^Valid/);
  await page.goBack();
  await expectText(page, `${invalid}\n${other}`);
  await paste(page, "Array(a, a+n) & i <= n |- Array(a, a+i) * Array(a+i+1, a+n)");
  await expect(repairs(page)).toContainText("Assume i < n");
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);
});
