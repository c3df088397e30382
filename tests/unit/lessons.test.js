// The lessons of the course against the real checker, and the format that they are written in.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build } from "vite";
import { describe, expect, test } from "vitest";
import { checkLessons, LESSONS, lessonsIn, loadCore } from "../../scripts/lessons.mjs";
import config from "../../vite.config.js";
import { readLesson } from "../../www/course/lesson.ts";
import { audit, mark } from "../../www/course/marking.ts";
import { fromDraft, pretty, toAnswer, toDraft } from "../../www/course/notation.ts";

const ask = await loadCore();
const lessons = lessonsIn(LESSONS).map(([file, lesson]) => [basename(file), lesson]);
const fence = (kind, ...lines) => [`~~~${kind}`, ...lines, "~~~", ""].join("\n");
const faultsOf = async (text) =>
  (await audit(ask, readLesson(text))).map(({ line, message }) => `${line}: ${message}`);

/** A wrong answer for the kinds in which any other answer than the solution is one. */
function otherThan({ kind, solution }) {
  if (kind === "decide") return [[solution[0] === "valid" ? "invalid" : "valid"]];
  return kind === "clause"
    ? solution.map((name, at) => solution.with(at, name === "EmpL" ? "EmpR" : "EmpL"))
    : [];
}

describe.each(lessons)("%s", (_, lesson) => {
  test("says only what the checker says", async () => {
    expect(await audit(ask, lesson)).toEqual([]);
    expect(lesson.summary).not.toBe("");
    const examples = [...lesson.blocks.values()].filter(
      ({ kind }) => kind === "example" || kind === "program",
    );
    expect(examples.filter(({ verdict }) => !verdict)).toEqual([]);
  });

  test("has exercises that take their solution, refuse a wrong answer, and give a hint", async () => {
    expect(lesson.exercises.length).toBeGreaterThan(0);
    for (const exercise of lesson.exercises) {
      const wrong = [...exercise.wrong, ...otherThan(exercise)];
      expect(wrong.length, exercise.question).toBeGreaterThan(0);
      expect(exercise.hint, exercise.question).toBeTruthy();
      expect((await mark(ask, exercise, exercise.solution)).right, exercise.question).toBe(true);
      if (exercise.kind.endsWith("model")) wrong.push(exercise.start);
      for (const answer of wrong)
        expect((await mark(ask, exercise, answer)).right, exercise.question).toBe(false);
    }
  });
});

test("no two exercises share their progress", () => {
  const questions = lessons.flatMap(([, { exercises }]) => exercises.map(({ question }) => question));
  expect(new Set(questions).size).toBe(questions.length);
});

test("every lesson that has been linked to is still there", () => {
  const names = lessons.map(([file]) => file.replace(/^\d+-|\.md$/g, ""));
  const released = `stores-and-heaps points-to star entailment existentials arrays frame sorting matching-cells
    matching-arrays presburger repairs size-condition`;
  expect(names).toEqual(expect.arrayContaining(released.split(/\s+/)));
});

test("the lesson that a teacher starts from, and the one in the guide, are right", async () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const guide = read("../../docs/teachers.md").match(/````markdown\n(.*?)````/s)[1];
  for (const text of [read("../../www/course/template.md"), guide]) {
    expect(readLesson(text).exercises.length).toBeGreaterThan(0);
    expect(await faultsOf(text)).toEqual([]);
  }
});

test("a false claim fails the build, with its file and line", async () => {
  expect(config.plugins.map(({ name }) => name)).toContain(checkLessons().name);
  const root = mkdtempSync(join(tmpdir(), "heapfold-lessons-"));
  async function building(verdict) {
    writeFileSync(
      join(root, "01-one.md"),
      `# One\n\n${fence("example", "Array(x, x) |- x -> 0", `verdict: ${verdict}`)}`,
    );
    await build({ root, configFile: false, logLevel: "silent", plugins: [checkLessons(root)] });
  }
  try {
    writeFileSync(join(root, "index.html"), "<title>Site</title>");
    await building("invalid");
    await expect(building("valid")).rejects.toThrow(
      "01-one.md:3: it is said to be valid, and the checker answers invalid",
    );
  } finally {
    rmSync(root, { recursive: true });
  }
});

test.each([
  [fence("example", "x -> |- emp"), /./],
  [fence("example", "verdict: valid"), /needs a body/],
  [fence("example", "emp |- emp", "verdict: yes"), /one of valid, invalid, unknown/],
  [fence("example", "emp |- emp", "verdikt: valid"), /“verdikt” is no field/],
  [fence("example", "emp |- emp", "hint: none"), /“hint” is no field/],
  [fence("example", "emp |- emp", "verdict: valid", "verdict: valid"), /given twice/],
  [fence("heap", "x = 1; 1 -> 2", "holds: x -> 3"), /must be true/],
  [fence("heap", "x = 1"), /needs a formula/],
  [fence("decide", "emp |- emp"), /needs a “solution:”/],
  [fence("decide", "emp |- emp", "solution: true"), /valid or invalid/],
  [fence("decide", "emp |- emp", "solution: invalid"), /solution is marked wrong/],
  [fence("decide", "emp |- emp", "hint: one", "two", "solution: valid"), /indent the line “two”/],
  [fence("model", "x -> 1", "holds: emp", "solution: emp"), /has no body/],
  [fence("model", "holds: emp", "solution: emp", "start: 0 -> 1"), /state to start from/],
  [
    fence("countermodel", "x -> _ |- x -> 0", "solution: x = 1; 1 -> 1", "wrong: x = 2; 2 -> 5"),
    /marked right/,
  ],
  [fence("clause", "x -> 1 |- x -> 1", "solution: ->->"), /stops before the leaf/],
  [fence("hole", "emp |- emp // ?", "solution: emp"), /needs a “\?”/],
  [fence("hole", "? & emp |- x -> 1", "solution: false"), /No state fits/],
  ["x".repeat(100_001), /limit of 100,000 characters/],
  [fence("example", "emp |- emp").repeat(101), /limit of 100 live blocks/],
])("fault %# of a lesson is named", async (text, words) => {
  expect(await faultsOf(text)).toEqual([expect.stringMatching(words)]);
});

test("a field goes on over indented lines, with any line ends, and prose does not name an exercise", () => {
  const text = fence("decide", "emp", "  |- emp // easy", "hint: one", "  two", "solution: valid");
  const [exercise] = readLesson(text.replaceAll("\n", "\r\n")).exercises;
  expect(exercise).toMatchObject({ hint: "one two", question: "decide: emp |- emp" });
});

test("a state is read in each spelling, and written back", () => {
  const draft = {
    store: [["x'", "1"]],
    heap: [
      ["1", "(2, 3)"],
      ["2..4", "0, 0"],
    ],
  };
  expect(toDraft(toAnswer("x'=1; 1 ↦ (2, 3)\n2..4|->0, 0;"))).toEqual(draft);
  expect(toDraft(fromDraft(draft))).toEqual(draft);
});

test("typed mathematics is set with its symbols", () => {
  const shown = pretty("Ex y. x!=y & x|->2*y * Array(a,a+n-1) |- emp | -1<=x").replaceAll("\u00a0", " ");
  expect(shown).toBe("∃y. x ≠ y ∧ x ↦ 2·y ∗ Array(a,a + n − 1) ⊢ emp ∨ −1 ≤ x");
});
