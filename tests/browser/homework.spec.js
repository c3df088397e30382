// Homework from end to end, and the documents that a teacher writes.

import { readLink } from "../../www/state/link.ts";
import { choose, exercise, field, lessonLink, source } from "./course-handles.js";
import { expect, expectAccessible, test } from "./fixtures.js";
import { button, notice, saved } from "./handles.js";

const SHEET = `# Week 3

~~~decide
x -> 1 * true |- x -> 1
solution: invalid
why: A second cell refutes it.
~~~

~~~postcondition
{ x -> 30 } *x = *x + 11; { ? }
entails: x -> 41
points: 2
solution: x -> 41
~~~
`;

async function write(page, text) {
  await page.goto("./#view=course");
  await button(page, "Write a lesson").click();
  await source(page).fill(text);
}

async function append(page, text) {
  await source(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
  await expect(page.getByRole("article")).toContainText(text);
}

const stored = (page) => () => page.evaluate(() => Object.values(localStorage).join());

test("a sheet is written, shared, answered by three, tampered with, and marked", async ({
  page,
  context,
}) => {
  await write(page, SHEET);
  await button(page, "Insert a block").click();
  await button(page, "Refute a law").click();
  await expect(page.getByText("3 live blocks checked")).toBeVisible();
  const lesson = await saved(page, "Save as Markdown");
  await button(page, "Set as homework").click();
  await expect(page.getByText("3 exercises, worth 4 points")).toBeVisible();
  await expectAccessible(page);
  const link = await field(page, "Link for students").inputValue();
  const unpacked = JSON.stringify(readLink(new URL(link).hash).settings);
  expect(unpacked).toContain("P * Q |- P");
  expect(unpacked).not.toMatch(/solution|wrong|why|invalid|41|second cell|:=/);
  expect(await saved(page, "Save the file for students")).toBe(JSON.parse(unpacked).lessonText);

  const files = {};
  const student = await context.newPage();
  await student.setViewportSize({ width: 390, height: 800 });
  await student.goto(link);
  for (const [name, verdict, postcondition, instance] of [
    ["Student A", "Invalid", "Ex v. v = 41 & x -> v", "y -> 2"],
    ["=1+1", "Invalid", "x -> _", "emp"],
    ["Student C", "Valid", "x -> _", "emp"],
  ]) {
    await button(student, verdict).click();
    await field(student, "The hole").fill(`${postcondition} )`);
    await student.keyboard.press("Enter");
    await expect(exercise(student, 2)).toContainText("brackets in your answer do not match");
    await field(student, "The hole").fill(postcondition);
    await student.keyboard.press("Enter");
    await expect(exercise(student, 2)).toContainText("Your answer is kept.");
    await field(student, "Formula for P").fill("emp");
    await field(student, "Formula for Q").fill(instance);
    await field(student, "Your name").fill(name);
    await student.reload();
    files[`${Object.keys(files).length}.json`] = await saved(student, "Save my answers");
  }
  await expect(student.getByText(/Correct|Not yet|Solution|Edit and check/)).toHaveCount(0);
  await expectAccessible(student);
  student.once("dialog", (dialog) => dialog.accept());
  await choose(student, "Load saved answers", { "mine.json": files["0.json"] });
  await expect(field(student, "Formula for Q")).toHaveValue("y -> 2");

  const tampered = JSON.parse(files["2.json"]);
  for (const answer of tampered.answers) Object.assign(answer, { solved: true, right: true, points: 5 });
  files["2.json"] = JSON.stringify({ ...tampered, total: 4 });
  await page.goto("./#marking=on");
  await choose(page, "Add answer files", {
    ...files,
    "sheet.md": lesson,
    "copy.json": files["0.json"],
    "x.doc": "?",
  });
  await expect(page.getByRole("row", { name: /^Student A/ })).toHaveText("Student A4121");
  await expect(page.getByRole("region", { name: "Files that are not marked" })).toContainText(
    /copy\.json.*x\.doc/,
  );
  await expect(page.getByText("2 × x -> _")).toBeVisible();
  await button(page, "Student C").click();
  await expect(page.getByRole("region", { name: "The answers of one student" })).toContainText(
    "less than is known",
  );
  await page.setViewportSize({ width: 390, height: 800 });
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect((await saved(page, "Save the marks as CSV")).split("\r\n")).toEqual([
    '\ufeff"Name","ID","File","Exercise 1","Exercise 2","Exercise 3","Total","Out of","Left open","Notes"',
    `"'=1+1","","1.json",1,0,0,1,4,0,""`,
    '"Student A","","0.json",1,2,1,4,4,0,""',
    '"Student C","","2.json",0,0,0,0,4,0,""',
    "",
  ]);
});

test("homework that is marked as the student works says what it cannot check", async ({ page }) => {
  await page.goto(lessonLink(SHEET));
  await button(page, "Set as homework").click();
  await page.getByLabel("Mark answers as the student works").check();
  await page.goto(await field(page, "Link for students").inputValue());
  await expect(page.getByRole("form", { name: "Hand in" })).toBeVisible();
  await button(page, "Invalid").click();
  await expect(exercise(page, 1)).toContainText("Correct.");
  await field(page, "The hole").fill("x -> _");
  await page.keyboard.press("Enter");
  await expect(exercise(page, 2)).toContainText("Right so far.");
  await button(page, "Save my answers").click();
  await expect(page.getByText("Type your name first.")).toBeVisible();
});

test("marking shows its progress, is cancelled, and starts again", async ({ page }) => {
  // The workers hear of no answer until the test lets them.
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (window.isFree || message.name !== "course_judge") post.call(this, message);
    };
  });
  const answers = [{ question: "decide: x -> 1 * true |- x -> 1", answer: ["invalid"] }];
  const file = JSON.stringify({ heapfold: "answers", format: 1, sheet: "Week 3", student: "A", answers });
  await page.goto(lessonLink(SHEET, { marking: true }));
  await page.getByLabel("Time limit for each answer").selectOption("60");
  await choose(page, "Add answer files", { "a.json": file, "huge.json": " ".repeat(300_000) });
  await expect(page.getByText("past the limit of 256 KiB")).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(notice(page, "Marking has stopped")).toBeVisible();
  await page.evaluate(() => Object.assign(window, { isFree: true }) && undefined);
  await button(page, "Mark again").click();
  await expect(page.getByRole("row", { name: /^A/ })).toHaveText("A11?");
  await expect(page.getByRole("heading", { name: "Left for you" })).toBeVisible();
});

test("a handout has solutions only when asked, and no control on paper", async ({ page }) => {
  await page.goto(lessonLink(SHEET));
  await button(page, "Handout to print").click();
  await expect(page.getByRole("article")).toContainText("Exercise 2 · 2 points");
  await expect(page.getByRole("article")).not.toContainText(/41|second cell/);
  await page.getByLabel("With solutions").check();
  await page.emulateMedia({ media: "print" });
  await expect(page.getByText("One solution: x -> 41")).toBeVisible();
  await expect(page.locator("button:visible, input:visible, a:visible")).toHaveCount(0);
});

test("two tabs edit one lesson, and both texts are kept, renamed, deleted and brought back", async ({
  page,
  context,
}) => {
  await write(page, "# Week 3\n\nOne.\n\n");
  await expect.poll(stored(page)).toContain("One.");
  const other = await context.newPage();
  await other.goto("./#view=course");
  await button(other, "Week 3").click();
  await append(page, "Left.");
  await append(other, "Right.");
  await expect.poll(stored(page)).toMatch(/(?=.*Left\.)(?=.*Right\.)/);
  await other.close();

  await page.getByRole("link", { name: "All lessons" }).click();
  await expect(button(page, "Week 3")).toHaveCount(2);
  await button(page, "Rename: Week 3").first().click();
  await page.keyboard.type("Second\n");
  await button(page, "Delete: Second").click();
  await expect(button(page, "Second")).toBeHidden();
  await expectAccessible(page);
  await button(page, "Undo").click();
  const backup = await saved(page, "Back up everything");
  await page.evaluate(() => localStorage.clear());
  await choose(page, "Restore a backup", { "backup.json": backup });
  await button(page, "Second").click();
  await expect(source(page)).toContainText("Right.");
});

test("a full storage is announced, keeps the last lesson, and takes the new text once there is room", async ({
  page,
}) => {
  await write(page, "# Week 3\n\nOne.\n\n");
  await expect.poll(stored(page)).toContain("One.");
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(`filler ${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await append(page, "A sentence for which there is no room at all.");
  await expect(notice(page, "storage is full")).toBeVisible();
  const documents = () =>
    page.evaluate(() =>
      Object.values(localStorage)
        .filter((text) => text[0] === "{")
        .join(),
    );
  expect(await documents()).toMatch(/One\.\\n\\n"/);
  await page.evaluate(() => localStorage.removeItem("filler 0"));
  await append(page, " Now there is.");
  await expect(notice(page, "storage is full")).toBeHidden();
  await expect.poll(documents).toContain("no room at all. Now there is.");
});
