// What the tests of the course reach for, and how they use it by keyboard.

import { writeLink } from "../../www/state/link.ts";
import { DEFAULTS } from "../../www/state/settings.ts";
import { button } from "./handles.js";

export const exercise = (page, number) =>
  page.getByRole("region", { name: new RegExp(`^Exercise ${number}\\b`) });
export const field = (within, name) => within.getByRole("textbox", { name, exact: true });
export const source = (page) => field(page, "The lesson's Markdown");
export const lessonLink = (lessonText, more = {}) =>
  `./${writeLink({ ...DEFAULTS, view: "course", lessonText, ...more })}`;

/** Presses Tab until the target has the focus, which shows that a keyboard can reach it. */
async function tabTo(target, key = "Tab") {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press(key);
  }
  throw new Error(`the keyboard does not reach ${target}`);
}

export async function press(target, key) {
  await tabTo(target, key);
  await target.page().keyboard.press("Enter");
}

export async function enter(target, text, key) {
  await tabTo(target, key);
  await target.page().keyboard.press("ControlOrMeta+a");
  await target.page().keyboard.type(text);
}

/** Presses a button that asks for files, and gives it these texts by name. */
export async function choose(page, opener, files) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, opener).click();
  const toFile = ([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await (await chooser).setFiles(Object.entries(files).map(toFile));
}
