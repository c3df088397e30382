// The parts of the explorer's steps that several test files reach for.

import { expect, linkTo } from "./fixtures.js";
import { status } from "./handles.js";

export const step = (page) => page.locator("[data-step]");
export const tree = (page) => page.getByRole("tree");
export const rows = (page) => page.getByRole("treeitem");
export const tab = (page, name) => page.getByRole("tab", { name: new RegExp(`^${name}`) });
export const stage = (page) => page.getByRole("tabpanel");

export const expectStep = (page, path) => expect(step(page)).toHaveAttribute("data-step", path);

/** Opens a link, and waits for its verdict and its first step. */
export async function explore(page, text, rest = "") {
  await page.goto(linkTo(text, rest));
  await expect(status(page)).toHaveText(/^(Valid|Invalid|Unknown)/);
  await expect(step(page)).toBeVisible();
}

/** `count` atoms joined by stars, about the variables `x0`, `x1`, … */
export function star(count, atom) {
  return Array.from({ length: count }, (_, index) => atom(`x${index}`)).join(" * ");
}

export async function expectNoSidewaysScroll(page) {
  const spare = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(spare).toBeLessThanOrEqual(0);
}
