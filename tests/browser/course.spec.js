// The course: its exercises, the progress that it keeps, and a teacher's own lessons.

import { readFileSync } from "node:fs";
import { readLesson } from "../../www/course/lesson.ts";
import { choose, enter, exercise, field, lessonLink, press, source } from "./course-handles.js";
import { expect, expectAccessible, test } from "./fixtures.js";
import { button, cached, saved, status } from "./handles.js";

test("verdicts, states, holes and clauses are given by keyboard, and stay solved after a reload", async ({
  page,
}) => {
  await page.goto("./#lesson=entailment");
  const [verdict, state, hole] = [1, 2, 3].map((number) => exercise(page, number));
  await press(button(verdict, "Invalid"));
  await expect(verdict).toContainText("Not yet. It has no countermodel.");
  await press(button(verdict, "Valid"), "Shift+Tab");
  await expect(verdict).toContainText("Correct.");

  for (const [name, value] of Object.entries({ x: "8", a: "5", y: "3", b: "5" })) {
    await enter(field(state, `Value of ${name}`), value);
  }
  await page.keyboard.press("Enter");
  await expect(state).toContainText(/The left side must be true.*needs a cell at address 8/);
  for (const [row, address] of ["8", "3"].entries()) {
    await press(button(state, "Add a cell"));
    await enter(field(state, `Address in row ${row + 1}`), address);
    await enter(field(state, `Value in row ${row + 1}`), "5");
  }
  await page.keyboard.press("Enter");
  await expect(state).toContainText("The right side is true in this state, and must be false.");
  await page.keyboard.type("0");
  await expect(state).not.toContainText("Not yet");
  await enter(field(state, "Value of b"), "50", "Shift+Tab");
  await page.keyboard.press("Enter");
  await expect(state).toContainText("Correct.");

  await expect(field(hole, "The hole")).toHaveAttribute("autocorrect", "off");
  await enter(field(hole, "The hole"), "x = y\n");
  await expect(hole).toContainText("No state fits the left side");
  await enter(field(hole, "The hole"), "a <= b & b <= a\n");
  await expect(hole).toContainText("Correct.");
  await expectAccessible(page);

  await page.reload();
  await expect(page.getByText("Solved", { exact: true })).toHaveCount(3);
  await expect(field(state, "Value in row 2")).toHaveValue("50");
  await expect(field(hole, "The hole")).toHaveValue("a <= b & b <= a");

  await press(page.getByRole("link", { name: "All lessons" }));
  await press(page.getByRole("link", { name: /The translation P: cells/ }));
  const clauses = exercise(page, 1);
  await press(button(clauses, "ArrArr"));
  await expect(clauses).toContainText("needs a left side that starts with an array");
  for (const [at, name] of ["↦↦", "↦↦", "EmpEmp"].entries()) {
    await expect(clauses).toContainText(`Call ${at + 1} is`);
    await press(button(clauses, name), "Shift+Tab");
  }
  await expect(clauses).toContainText("Correct.");
  await expectAccessible(page);
  await page.reload();
  await expect(clauses).toContainText("Solved");
  await page.getByRole("link", { name: "All lessons" }).click();
  await expect(page.getByText(/^4 of \d+ exercises solved/)).toBeVisible();
  await expectAccessible(page);
});

test("each kind of formula is typed on a phone, and a wrong one gets a picture", async ({ page }) => {
  const text = readFileSync(new URL("../../www/course/writing/snippets.md", import.meta.url), "utf8");
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(lessonLink(text));
  const typed = [...readLesson(text).exercises.entries()].filter(
    ([, { kind }]) => !/decide|model|clause|prove/.test(kind),
  );
  async function give(card, answer, key) {
    for (const [at, part] of answer.entries()) {
      await enter(card.getByRole("textbox").nth(at), part.replace(/^\w := /, ""), at === 0 ? key : "Tab");
    }
    await page.keyboard.press("Enter");
  }
  for (const [at, { wrong }] of typed) {
    await give(exercise(page, at + 1), wrong[0]);
    await expect(exercise(page, at + 1)).toContainText("Not yet.");
    await expect(
      exercise(page, at + 1)
        .locator(".feedback")
        .getByRole("img"),
    ).toBeVisible();
  }
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  for (const [at, { solution }] of typed.toReversed()) {
    await give(exercise(page, at + 1), solution, "Shift+Tab");
    await expect(exercise(page, at + 1)).toContainText("Correct.");
  }
});

test("progress is exported, erased and imported, and a file that is none is refused", async ({ page }) => {
  await page.goto("./#lesson=entailment");
  await button(exercise(page, 1), "Solution").click();
  await expect(exercise(page, 1)).toContainText("Solution: valid");
  await button(exercise(page, 1), "Valid").click();
  await expect(exercise(page, 1)).toContainText("Solved");
  await page.getByRole("link", { name: "All lessons" }).click();
  const exported = await saved(page, "Export progress");
  expect(JSON.parse(exported)).toMatchObject({ format: 1, exercises: [{ solved: true, sawSolution: true }] });

  await button(page, "Start again").click();
  await button(page, "Erase my progress").click();
  await expect(page.getByText(/^0 of \d+ exercises solved/)).toBeVisible();
  await choose(page, "Import progress", { "progress.json": exported });
  await expect(page.getByText(/^1 of \d+ exercises solved/)).toBeVisible();
  await choose(page, "Import progress", { "notes.json": "{}" });
  await expect(page.getByText("“notes.json” was not imported.")).toBeVisible();
  await expect(page.getByText(/^1 of \d+ exercises solved/)).toBeVisible();
});

test("an example is live, opens in the explorer, and Back returns to it", async ({ page }) => {
  await page.goto("./#lesson=entailment");
  const example = page.locator(".block").first();
  await expect(example).toContainText("Valid");
  await field(example, "Entailment").fill("x -> 1 * y -> 2 |- x < y");
  await expect(example.getByRole("img", { name: /^Store: x is/ })).toBeVisible();
  await example.getByRole("link", { name: "Open in the explorer" }).click();
  await expect(status(page)).toHaveText(/^Invalid/);
  await page.goBack();
  await expect(example.getByRole("link", { name: "Open in the explorer" })).toBeFocused();
});

test("every lesson fits a phone, and opens with no network", async ({ page, site }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto("./");
  await cached(page);
  site.down = true;
  await page.reload();
  await button(page, "Course").click();
  await page.getByRole("link", { name: "Start the first lesson" }).click();
  const [heading, onward] = [
    page.getByRole("heading", { level: 1 }),
    page.getByRole("link", { name: /^(Next|The end)/ }),
  ];
  let count = 0;
  for (let isLast = false; !isLast; count++) {
    await expect(page.getByText(/, lesson \d+ of/)).toBeVisible();
    await expect(
      page.getByText(/Working it out|Checking…|cannot be shown|could not be (fetched|loaded)/),
    ).toHaveCount(0);
    const title = await heading.textContent();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(390);
    if (process.env.HEAPFOLD_EVERY_LESSON) await expectAccessible(page);
    isLast = (await onward.textContent()).startsWith("The end");
    await onward.click();
    await expect(heading).not.toHaveText(title);
  }
  expect(count).toBeGreaterThanOrEqual(24);
});

test("a teacher opens a lesson, is told its fault, and shares it as a link", async ({ page, context }) => {
  const text = (end) =>
    `# Week 3\n\nCosts $5 or $6.\n\n\`\`\`hole\nArray(1, 2) |- Array(1, ?)\nsolution: ${end}\n\`\`\`\n`;
  await page.goto("./#view=course");
  await choose(page, "Open a lesson file", { "week3.md": text(3) });
  await button(page, "Edit and check").click();
  await expect(page.getByText("Line 7: The solution is marked wrong.")).toBeVisible();
  await expect(source(page).locator(".problem")).toHaveText("solution: 3");
  await source(page).fill("");
  await source(page).fill(text(2));
  await expect(page.getByText("every claim and solution is right")).toBeVisible();
  await button(page, "Share").click();

  const student = await context.newPage();
  await student.goto(await field(page, "Link").inputValue());
  await expect(student.getByRole("heading", { name: "Week 3" })).toBeVisible();
  await expect(student.getByText("Costs $5 or $6.")).toBeVisible();
  await field(student, "The hole").fill("1 + 1");
  await button(student, "Check").click();
  await expect(exercise(student, 1)).toContainText("Correct.");
  await student.getByRole("link", { name: "All lessons" }).click();
  await expect(button(student, "Week 3")).toBeVisible();
});

test("a stranger's lesson runs nothing and loads nothing", async ({ page, otherSite }) => {
  const [run, far] = ["window.ran=1", otherSite.url];
  const attempts = [
    `<script>${run}</script>`,
    `<img src=x onerror="${run}">`,
    `<svg onload="${run}"></svg> <iframe src="${far}"></iframe> <link rel=stylesheet href="${far}a.css">`,
    `[one](javascript:${run}) [two](JaVa&#83;cript:${run}) [three](<java\tscript:${run}>) <javascript:${run}>`,
    `[four](data:text/html,${run}) [five](blob:${far}) [six](#x 'a" onclick="${run}')`,
    `![far](${far}a.png) ![near](icon.svg) ![drawn](data:image/svg+xml;base64,AAAA) $<b onclick=${run}>x</b>$`,
  ];
  const block = `\`\`\`decide\nemp |- emp\nask: ${attempts.join(" ")}\nsolution: valid\n\`\`\``;
  const deep = `${"*a ".repeat(3000)}b${" a*".repeat(3000)}`;
  await page.goto(lessonLink([`# ${attempts[1]}`, ...attempts, block, deep].join("\n\n")));
  await button(page, "Valid").click();
  await expect(exercise(page, 1)).toContainText("Correct.");

  const lesson = page.getByRole("article");
  await expect(lesson.getByText(attempts[0], { exact: true })).toBeVisible();
  await expect(lesson.locator("script, img, iframe, link, b, [onclick], [onerror], [onload]")).toHaveCount(0);
  const links = await lesson.locator("a").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  expect(new Set(links)).toEqual(new Set(["#view=course", "#x", `${far}a.png`]));
  await lesson.getByText("[one]").first().click();
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(otherSite.requests).toEqual([]);
});
