// The limits on input, in the page. Its workers have a smaller call stack than any other host of the module.

import { linkBomb } from "../limits/bomb.js";
import { SHAPES } from "../limits/shapes.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, notice, openFile, status } from "./handles.js";

const [ofSize, others] = [true, false].map((wanted) =>
  SHAPES.filter(({ limit }) => (limit === "bytes") === wanted),
);

test("at each limit there is a verdict with its steps, and past it an error that names it", async ({
  page,
}) => {
  const texts = others.flatMap(({ most, text }) => [text(most), text(most + 1)]);
  await page.goto(linkTo(texts.join(";\n"), "&seconds=600"));
  for (const { shape, words } of others) {
    await expect(status(page), shape).toHaveText(/^Valid/);
    await expect(page.getByRole("tree"), shape).toBeVisible();
    await expect(page.getByText("crashed"), shape).toHaveCount(0);
    await button(page, "Show the one below").press("Enter");
    await expect(status(page), shape).toHaveText(new RegExp(`^Error.*${words}`));
    await button(page, "Show the one below").press("Enter");
  }
});

test("an entailment of 1 MiB is decided, and a longer one is refused", async ({ page }) => {
  const { most, words, text } = ofSize.find(({ shape }) => shape === "implications");
  await page.goto(linkTo("", "&seconds=600"));
  await openFile(page, "past.sli", Buffer.from(text(most + 1)));
  await expect(status(page)).toHaveText(new RegExp(`^Error.*${words}`));
  await openFile(page, "at.sli", Buffer.from(text(most)));
  await expect(status(page)).toHaveText(/^Valid/);
});

test("a link that would unpack to a gigabyte is refused, and the page works", async ({ page }) => {
  await page.goto(`./${linkBomb(1)}`);
  await expect(notice(page, "limit of 1 MiB")).toBeVisible();
  await expect(status(page)).toHaveText(/^Valid/);
});
