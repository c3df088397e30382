// How long the page takes to mark a class: `npm run bench -- --only marking`. `HEAPFOLD_STUDENTS` sets its size.
//
// The sheet is 20 exercises of the course, with each kind in turn, and three answers in ten are wrong. The page marks
// each different answer once, so the answers are padded with spaces to differ. In the class to which the limit
// applies, an exercise has 30 spellings of each answer. In the worst case no two students agree, but on a verdict.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { installedChromium } from "../scripts/chromium.mjs";
import { staticHost } from "../scripts/static-host.mjs";
import { Failure, ROOT } from "../scripts/system.mjs";
import { table } from "./solver/report.mjs";

const STUDENTS = Number(process.env.HEAPFOLD_STUDENTS ?? 300);
const EXERCISES = 20;
const SPELLINGS = 30;
const MOST_SECONDS = 60;

function exercises() {
  const folder = join(ROOT, "www", "lessons");
  const course = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  /** @type {Map<string, number>} */
  const seen = new Map();
  const all = [...course.join("\n").matchAll(/^```(\w+)\n.*?^```$/gms)].flatMap(([block, kind = ""]) => {
    const [solution, wrong] = ["solution", "wrong"].map((field) => block.match(`\n${field}: (.*)`)?.[1]);
    if (!solution) return [];
    const turn = seen.get(kind) ?? 0;
    seen.set(kind, turn + 1);
    return {
      block,
      kind,
      turn,
      solution,
      wrong: wrong ?? { valid: "invalid", invalid: "valid" }[solution] ?? "EmpL",
    };
  });
  return all.sort((one, other) => one.turn - other.turn).slice(0, EXERCISES);
}

/** @param {string} name @param {string} text */
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** @param {import("@playwright/test").Page} page @param {string} name @param {ReturnType<typeof file>[]} files */
async function choose(page, name, files) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name }).click();
  await (await chooser).setFiles(files);
}

/** @param {import("@playwright/test").Page} page @param {string} name */
async function saved(page, name) {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name }).click();
  return readFileSync(await (await download).path(), "utf8");
}

/** @param {import("@playwright/test").Page} page @param {string} url @param {number} spellings */
async function measure(page, url, spellings) {
  const chosen = exercises();
  const sheet = `# Sheet\n\n${chosen.map(({ block }) => block).join("\n\n")}\n`;
  await page.goto(`${url}#view=course`);
  await choose(page, "Open a lesson file", [file("sheet.md", `\`\`\`homework\n\`\`\`\n${sheet}`)]);
  await page.getByLabel("Your name").fill("Nobody");
  /** @type {{ answers: { question: string }[] }} */
  const blank = JSON.parse(await saved(page, "Save my answers"));

  const isRight = (/** @type {number} */ student, /** @type {number} */ at) =>
    (Math.floor(student / 7) + 3 * at) % 10 >= 3;
  const files = Array.from({ length: STUDENTS }, (_, student) => {
    const answers = chosen.map(({ kind, solution, wrong }, at) => ({
      question: blank.answers[at]?.question,
      answer: (isRight(student, at) ? solution : wrong)
        .split(";")
        .map((part, nth) => part.trim() + " ".repeat(kind === "decide" || nth > 0 ? 0 : student % spellings)),
    }));
    return file(`${student}.json`, JSON.stringify({ ...blank, student: `Student ${student}`, answers }));
  });

  await page.goto(`${url}#marking=on`);
  await choose(page, "Choose the lesson file", [file("sheet.md", sheet)]);
  await page.getByText(`${EXERCISES} exercises`).waitFor();
  const start = performance.now();
  await choose(page, "Add answer files", files);
  await page.getByRole("heading", { name: /files? marked/ }).waitFor({ timeout: 0 });
  const seconds = (performance.now() - start) / 1000;

  const rows = (await saved(page, "Save the marks as CSV")).trim().split("\r\n").slice(1);
  const isAsMeant = (/** @type {string} */ row) => {
    const [name = "", , , ...points] = row.split(",");
    return chosen.every((_, at) => points[at] === (isRight(Number(name.match(/\d+/)), at) ? "1" : "0"));
  };
  const mismarked = rows.find((row) => !isAsMeant(row));
  if (rows.length !== STUDENTS || mismarked) throw new Failure(`the marks are not as meant: ${mismarked}`);
  return seconds;
}

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium() });
try {
  const usual = await measure(await browser.newPage(), site.url, SPELLINGS);
  const worst = await measure(await browser.newPage(), site.url, STUDENTS);
  table(
    `Marking ${STUDENTS} files of ${EXERCISES} answers in the page, from choosing the files to the table`,
    ["answers", "time", "limit"],
    [
      [`${SPELLINGS} spellings of each`, `${usual.toFixed(1)} s`, `${MOST_SECONDS} s`],
      ["all different", `${worst.toFixed(1)} s`, ""],
    ],
  );
  if (usual > MOST_SECONDS) process.exitCode = 1;
} finally {
  await browser.close();
  site.close();
}
