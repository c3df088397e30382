// What a teacher takes away from the page: the embedded view, LaTeX, SMT-LIB and pictures.

import { expect, expectAccessible, linkTo, test } from "./fixtures.js";
import { button, editor, INVALID, saved, status, VALID } from "./handles.js";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function copied(page, label) {
  await button(page, label).click();
  await expect(button(page, "Copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function embedded(page, otherSite, code) {
  otherSite.read = () => `<!doctype html><title>Slides</title>${code}`;
  await page.goto(otherSite.url);
  return page.frameLocator("iframe");
}

test("the embed code decides entailments inside a page of another origin", async ({ page, otherSite }) => {
  await page.goto(linkTo(VALID));
  await button(page, "Export").click();
  const frame = await embedded(page, otherSite, await copied(page, "Copy embed code"));
  await expect(status(frame)).toHaveText(/^Valid/);
  await expect(frame.getByRole("navigation")).toHaveCount(0);
  expect(await status(frame).evaluate(() => crossOriginIsolated)).toBe(false);
  await editor(frame).fill(INVALID);
  await expect(status(frame)).toHaveText(/^Invalid/);
  await expect(frame.getByRole("img", { name: /^Store: x is/ })).toBeVisible();
  await frame.getByText("Step by step").click();
  await expect(frame.getByRole("tree")).toBeVisible();

  await page.goto(await frame.getByRole("link", { name: "Open in heapfold" }).getAttribute("href"));
  await expect(status(page)).toHaveText(/^Invalid/);
  await expect(button(page, "Export")).toBeVisible();
});

test("an embedded page that asks for z3 still answers, and so does a lesson", async ({
  page,
  site,
  otherSite,
}) => {
  const iframe = (link) => `<iframe src="${new URL(link, site.url)}" width="700" height="600"></iframe>`;
  const frame = await embedded(page, otherSite, iframe(linkTo(VALID, "&solver=z3&embed=on")));
  await expect(status(frame)).toHaveText(/^Valid.*Cooper/);
  await embedded(page, otherSite, iframe("#lesson=entailment&embed=on"));
  await button(frame, "Valid").click();
  await expect(frame.getByText("Correct.")).toBeVisible();
});

test("the chosen entailment is exported as LaTeX, SMT-LIB and SVG", async ({ page }) => {
  await page.goto(linkTo(`emp |- emp\n${INVALID}`, "&entailment=1&prune=off"));
  await expect(status(page)).toHaveText(/^Invalid/);
  await button(page, "Export").click();
  expect(await copied(page, "Copy as LaTeX")).toMatch(/^\\\[\n.*\\vdash x \\mapsto 0\n\\\]/);
  await expectAccessible(page);
  expect(await saved(page, "derivation")).toMatch(
    /^\\documentclass.*invalid.*\(EmpEmp\).*not valid.*\\end\{document\}\n$/s,
  );
  expect(await saved(page, "formula as SMT-LIB")).toMatch(/^; unsat means.*\(assert .*\(check-sat\)\n$/s);

  const svg = await saved(page, "Save as SVG: Store");
  const drawn = await page.evaluate(async (text) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
    await image.decode();
    return image.naturalWidth;
  }, svg);
  expect(drawn).toBeGreaterThan(100);
  expect(svg).toMatch(/<title>Store: x is.*<rect[^>]* fill="#/);
});
