// Homework: the students' copy, the files that they hand in, the marks, the CSV and the command.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { LESSONS, lessonsIn, loadCore } from "../../scripts/lessons.mjs";
import { buildMarker, MARKER } from "../../scripts/marker.mjs";
import { collect, readPapers, unfitness } from "../../www/course/homework/collecting.ts";
import { answersCsv, marksCsv } from "../../www/course/homework/csv.ts";
import { commonestWrong, markClass } from "../../www/course/homework/results.ts";
import { studentsCopy } from "../../www/course/homework/sheet.ts";
import { readLesson } from "../../www/course/lesson.ts";

const SHEET = `# Week 3

~~~decide
x -> 1 * true |- x -> 1
solution: invalid
~~~

> ~~~postcondition
> { x -> 3 } *x = *x + 1; { ? } // SECRET
> entails: x -> 4
>   & 0 < 1
> points: 2.5
> hint: Add.
> solution: x -> 4
> why: SECRET
>   SECRET
> ~~~

~~~refute
P * Q |- P
solution: P := emp; Q := 1 -> 1
~~~
`;

const ask = await loadCore();
const lesson = readLesson(SHEET);
const KEPT = readFileSync(new URL("fixtures/answers-1.json", import.meta.url), "utf8");

/** The kept file, with other fields or other answers. */
function paper(fields, ...answers) {
  const file = JSON.parse(KEPT);
  for (const [at, answer] of answers.entries()) file.answers[at].answer = answer;
  return JSON.stringify({ ...file, id: "", ...fields });
}

async function collected(files) {
  const sources = Object.entries(files).map(([name, contents]) => new File([contents], name));
  return collect(lesson, (await Promise.all(sources.map(readPapers))).flat());
}

const marks = async (files, seconds = 600, asks = [ask]) =>
  markClass(asks, lesson, (await collected(files)).papers, { seconds });
const outcomes = ({ results }) => results.map(({ outcome }) => outcome).join(" ");

test("the students' copy of each lesson asks the same, and has nothing of a solution", () => {
  const texts = [
    SHEET,
    SHEET.replaceAll("\n", "\r\n"),
    ...lessonsIn(LESSONS).map(([file]) => readFileSync(file, "utf8")),
  ];
  for (const text of texts) {
    const copy = studentsCopy(text, false);
    const [ours, theirs] = [readLesson(text), readLesson(copy)];
    const asked = ({ question, points, hint, ask }) => ({ question, points, hint, ask });
    expect(theirs.exercises.map(asked)).toEqual(ours.exercises.map(asked));
    expect(theirs).toMatchObject({ title: ours.title, summary: ours.summary, homework: { isMarked: false } });
    expect(copy).not.toMatch(/^[> ]*(?:solution|wrong|why|allows|entails|means):|SECRET|meant\(/m);
    for (const { why } of ours.exercises) if (why) expect(copy).not.toContain(why.slice(-30));
  }
  expect(readLesson(studentsCopy(SHEET, true)).homework.isMarked).toBe(true);
});

test("a lesson with a mistake that could show a solution is not handed out, and a students' copy does not mark", () => {
  expect(() => studentsCopy(SHEET.replace("~~~refute", "~~~refutes"), true)).toThrow("Mend line 19");
  expect(() => studentsCopy(SHEET.replace("solution: invalid", "soluton: invalid"), true)).toThrow(
    "Mend line 5",
  );
  const judged =
    "~~~decide\n// RESULT:Invalid\n{ emp } x = *p; { true } // kept\nof: program\nsolution: invalid\nhint: Look.";
  expect(studentsCopy(`${judged}\n~~~`, true)).toMatch(/decide\n\n\{ emp.*kept/);
  expect(() => studentsCopy(`${judged}\n  why: No cell.\n~~~`, true)).toThrow("Mend line 7");
  expect(() => studentsCopy("# Words", true)).toThrow("no exercise");
  expect(unfitness(lesson)).toBeUndefined();
  expect(unfitness(readLesson(studentsCopy(SHEET, true)))).toMatch(/students' copy/);
});

test("answers of format 1 are marked by what they mean", async () => {
  const [row] = await marks({ "a.json": KEPT });
  expect(row).toMatchObject({ student: "Student A", id: "1001", total: 3.5, notes: [] });
  expect(outcomes(row)).toBe("right right blank");
});

test("nothing that a file claims gains a point", async () => {
  const claims = JSON.parse(
    paper({ student: "B", total: 99 }, ["valid"], ["x -> 5"], ["P := true", "Q := emp"]),
  );
  for (const entry of claims.answers)
    Object.assign(entry, { solved: true, right: true, points: 9, entails: "true" });
  const easier = paper({ student: "E" }, [], ["x -> 3"]).replace("*x = *x + 1;", "skip;");
  const rows = await marks({
    "b.json": JSON.stringify(claims),
    "c.json": paper({ student: "C" }, ["maybe"], ["true"], ["P := emp", "Q := Q"]),
    "d.json": paper({ student: "D" }, ["invalid", "valid"], ["x -> _"], ["emp"]),
    "e.json": easier,
    "f.json": paper({ student: "F" }, [""], ["x -> 4 ) | ( true", "x -> 4"]),
  });
  expect(rows.map(({ total }) => total)).toEqual([0, 0, 0, 0, 0]);
  expect(rows.map(outcomes).slice(2, 4)).toEqual(["wrong wrong wrong", "blank open blank"]);
});

test("a damaged, doubled, foreign or huge file is named, and the others are marked", async () => {
  const twice = JSON.parse(KEPT);
  twice.answers.push({ ...twice.answers[0], answer: ["valid"] });
  const { papers, refused } = await collected({
    "a.json": KEPT,
    "a (1).json": `\ufeff${KEPT}`,
    "later.json": paper({}, ["valid"]),
    "cut.json": KEPT.slice(0, 90),
    "twice.json": JSON.stringify(twice),
    "types.json": paper({}, "valid"),
    "week4.json": paper({ sheet: "Week 4" }).replace("P * Q", "Q").replace("x -> 3", "emp"),
    "progress.json": '{"format": 1, "exercises": []}',
    "new.json": paper({ format: 2 }),
    "photo.png": new Uint8Array([137, 80, 0]),
    "bad.zip": "PK",
    "all.zip": zipSync({
      "b/b.json": Buffer.from(paper({ student: "B" })),
      "big.json": new Uint8Array(1 << 20),
    }),
  });
  expect(papers.map(({ file, notes }) => `${file} ${notes}`)).toEqual([
    "all.zip/b/b.json ",
    "a.json “later.json” has the same name.",
    "later.json “a.json” has the same name.",
  ]);
  const reasons = [/copy of “a.json”/, /cut short/, /twice/, /edited/, /another sheet, “Week 4”/, /progress/];
  reasons.push(/later version/, /not a file of answers/, /cannot be read/, /256 KiB/);
  expect(refused.map(({ reason }) => reason)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  const unread = { name: "huge.json", size: (256 << 10) + 1, arrayBuffer: () => expect.unreachable() };
  expect(await readPapers(unread)).toEqual([{ file: "huge.json", reason: expect.stringMatching("256 KiB") }]);
});

test("an answer that runs out of time, or ends the worker, is left open", async () => {
  const crashing = () => Promise.reject(new Error("The solver crashed."));
  for (const rows of [await marks({ "a.json": KEPT }, 0), await marks({ "a.json": KEPT }, 600, [crashing])]) {
    expect(outcomes(rows[0])).toBe("open open blank");
    expect(marksCsv(lesson, rows)).toContain('"a.json",,,0,0,4.5,2,');
  }
});

test("a wrong answer is marked once and counted for all, and a cancelled marking gives no marks", async () => {
  const answers = ["x -> _", "x -> 5", "x->5", "x -> 5"];
  const files = Object.fromEntries(
    answers.map((text, at) => [`${at}`, paper({ student: `${at}` }, [], [text])]),
  );
  const { papers } = await collected(files);
  const steps = [];
  const rows = await markClass([ask, ask], lesson, papers, {
    seconds: 600,
    onProgress: (...step) => steps.push(step),
  });
  expect(steps.join(" ")).toBe("1,3 2,3 3,3");
  expect(commonestWrong(rows, 1).map(({ count, answer }) => `${count} ${answer}`)).toEqual([
    "3 x -> 5",
    "1 x -> _",
  ]);

  const stop = new AbortController();
  const options = { seconds: 600, signal: stop.signal, onProgress: () => stop.abort() };
  await expect(markClass([ask], lesson, papers, options)).rejects.toThrow();
});

test.each([
  ["=1+1", `"'=1+1"`],
  ["+1", `"'+1"`],
  ["-1", `"'-1"`],
  ["@A1", `"'@A1"`],
  ["\t =A1", `"'  =A1"`],
  ["a;=A1", `"a;'=A1"`],
  ['"a",\r\nb - é', `"""a"",  b - é"`],
])("the text %j stays text in a CSV", (text, cell) => {
  const results = [{ outcome: "wrong", answer: [text], message: text }];
  const rows = [{ student: text, id: text, file: text, notes: [text], total: 0, results }];
  expect(marksCsv(lesson, rows).split("\r\n")[1]).toBe(`${cell},${cell},${cell},0,0,4.5,0,${cell}`);
  expect(answersCsv(lesson, rows).split("\r\n")[1]).toBe(
    `${cell},${cell},${cell},1,"wrong",0,${cell},${cell}`,
  );
});

test("the command gives the page's marks", async () => {
  await buildMarker();
  const cwd = mkdtempSync(join(tmpdir(), "heapfold-homework-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const run = (...words) =>
    spawnSync(process.execPath, [MARKER, "--timeout=600", ...words], { cwd, encoding: "utf8" });
  mkdirSync(join(cwd, "class"));
  writeFileSync(join(cwd, "sheet.md"), SHEET);
  writeFileSync(join(cwd, "class", "a.json"), KEPT);
  const stdout = marksCsv(lesson, await marks({ [join("class", "a.json")]: KEPT }));
  expect(run("sheet.md", "class")).toMatchObject({ status: 0, stdout, stderr: "" });

  const { status, stdout: lines } = run("sheet.md", "class", "missing.json", "--json");
  expect(status).toBe(2);
  expect(lines.trim().split("\n").map(JSON.parse)).toMatchObject([
    { file: "missing.json", error: expect.stringMatching("cannot be read") },
    { total: 3.5, out_of: 4.5, exercises: [{ points: 1 }, { points: 2.5 }, { outcome: "blank", points: 0 }] },
  ]);
  expect(run("sheet.md")).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage") });
  expect(run("class/a.json", "class")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no exercise"),
  });
});
