// The parts of the page that several test files reach for, by their roles and names.

import { writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { expect, test } from "./fixtures.js";

export const VALID = "Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y";
export const INVALID = "Array(x,x) |- x -> 0";

export const status = (page) => page.getByRole("status");
export const editor = (page) => page.getByRole("textbox", { name: "Entailment" });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const notice = (page, text) => page.getByRole("alert").filter({ hasText: text });

export function chooseSolver(page, name) {
  return page.getByRole("radiogroup", { name: "Solver" }).getByText(name, { exact: true }).click();
}

/** Replaces the editor's text, as pasting over it would. */
export async function paste(page, text) {
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Saves a file, and opens it with the page's button. */
export async function openFile(page, name, bytes) {
  const path = test.info().outputPath(name);
  writeFileSync(path, bytes);
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Open").click();
  await (await chooser).setFiles(path);
}

/** Presses a button that saves a file, and gives its text. */
export async function saved(page, name) {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name }).first().click();
  return readFile(await (await download).path(), "utf8");
}

export async function dropFile(target, name, bytes) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

export function expectText(page, text) {
  return expect(editor(page).locator(".cm-line")).toHaveText(text.split("\n"));
}

/** Waits until a service worker has taken the page over. If the host is sound, it has cached the site. */
export function cached(page) {
  return page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
}

/** What the page's foot says of offline use. */
export const offline = (page) => page.locator("#offline");

/** Lets P have half the time limit before the direct method takes over, so that a slow machine changes nothing. */
export function waitForP(page) {
  return page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (["explain_ruling", "explain_query"].includes(message.name)) {
        message.args[0] = { allowance: 600, ...message.args[0] };
      }
      post.call(this, message);
    };
  });
}
