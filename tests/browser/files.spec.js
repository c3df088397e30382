// Opening, dropping and saving files.

import { readFile } from "node:fs/promises";
import { expect, linkTo, test } from "./fixtures.js";
import {
  button,
  dropFile,
  editor,
  expectText,
  INVALID,
  notice,
  openFile,
  paste,
  status,
  VALID,
} from "./handles.js";

const TEXT = "// café\né -> 1 |- Array(é, é)";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

const FORMS = {
  "UTF-8": Buffer.from(TEXT),
  "UTF-8 with a mark and CRLF": Buffer.from(`\ufeff${TEXT.replace("\n", "\r\n")}`),
  "UTF-16 LE with CR": utf16(TEXT.replace("\n", "\r")),
  "UTF-16 BE": utf16(TEXT).swap16(),
  "Windows-1252": Buffer.from(TEXT, "latin1"),
};

test("a file opens alike in every encoding", async ({ page }) => {
  await page.goto("./");
  for (const [form, buffer] of Object.entries(FORMS)) {
    await test.step(form, async () => {
      await paste(page, INVALID);
      await openFile(page, "a.sli", buffer);
      await expectText(page, TEXT);
      await expect(status(page)).toHaveText(/^Valid/);
    });
  }
});

test("a file that is not text, or is too large, gets a message and leaves the text", async ({ page }) => {
  await page.goto(linkTo(VALID));
  await openFile(page, "photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452000000", "hex"));
  await expect(notice(page, "photo.png")).toBeVisible();
  await openFile(page, "huge.sli", Buffer.alloc((16 << 20) + 1, " "));
  await expect(notice(page, "16 MiB")).toBeVisible();
  await expectText(page, VALID);
});

test("a file dropped on the editor replaces its text, and Back returns", async ({ page }) => {
  await page.goto(linkTo(INVALID));
  await expect(status(page)).toHaveText(/^Invalid/);
  await dropFile(editor(page), "a.sli", utf16(TEXT));
  await expectText(page, TEXT);
  await page.goBack();
  await expectText(page, INVALID);
});

test("Save writes the text as UTF-8", async ({ page }) => {
  await page.goto(linkTo(TEXT));
  const download = page.waitForEvent("download");
  await button(page, "Save").click();
  expect((await download).suggestedFilename()).toMatch(/\.sli$/);
  expect(await readFile(await (await download).path(), "utf8")).toBe(TEXT);
});
