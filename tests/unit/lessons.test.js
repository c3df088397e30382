// The lessons of the course against the real checker, and the format that they are written in.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { checkLessons, LESSONS, lessonsIn, loadCore, patient } from "../../scripts/lessons.mjs";
import config from "../../vite.config.js";
import { audit } from "../../www/course/audit.ts";
import { KINDS } from "../../www/course/block.ts";
import { readLesson } from "../../www/course/lesson.ts";
import { fromDraft, pretty, toAnswer, toDraft } from "../../www/course/notation.ts";

const ask = patient(await loadCore());
const lessons = lessonsIn(LESSONS).map(([file, lesson]) => [basename(file), lesson]);
const fence = (kind, ...lines) => [`~~~${kind}`, ...lines, "~~~", ""].join("\n");
const faultsOf = async (text) =>
  (await audit(ask, readLesson(text))).map(({ line, message }) => `${line}: ${message}`);

// The build has put every lesson to the checker, and a test below shows that it does.
test.each(lessons)(
  "%s has a summary, and a hint and a reason for each exercise",
  (_, { summary, exercises }) => {
    expect(summary).not.toBe("");
    expect(exercises.length).toBeGreaterThan(0);
    expect(exercises.filter(({ hint, why }) => !hint || !why)).toEqual([]);
  },
);

test("the course has 24 lessons and 100 exercises, and uses each kind of block three times", () => {
  const blocks = lessons.flatMap(([, { blocks }]) => [...blocks.values()]);
  expect(lessons.length).toBeGreaterThanOrEqual(24);
  expect(lessons.flatMap(([, { exercises }]) => exercises).length).toBeGreaterThanOrEqual(100);
  expect(KINDS.filter((kind) => blocks.filter((block) => block.kind === kind).length < 3)).toEqual([]);
});

test("no two exercises share their progress", () => {
  const questions = lessons.flatMap(([, { exercises }]) => exercises.map(({ question }) => question));
  expect(new Set(questions).size).toBe(questions.length);
});

test("every lesson that has been linked to is still there", () => {
  const names = lessons.map(([file]) => file.replace(/^\d+-|\.md$/g, ""));
  const released = `stores-and-heaps points-to star entailment existentials arrays frame sorting matching-cells
    matching-arrays presburger repairs size-condition triples invariants`;
  expect(names).toEqual(expect.arrayContaining(released.split(/\s+/)));
});

test("the lesson that a teacher starts from, the menu's block of each kind, and the guide's sheet are right", async () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const guide = read("../../docs/teachers.md").match(/````markdown\n(.*?)````/s)[1];
  const menu = read("../../www/course/writing/snippets.md");
  expect([...readLesson(menu).blocks.values()].map(({ kind }) => kind).sort()).toEqual(KINDS.toSorted());
  for (const text of [read("../../www/course/writing/template.md"), menu, guide]) {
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
      "01-one.md:5: it is said to be valid, and the checker answers invalid",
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
  [fence("clause", "x -> 1 |- x -> 1", "solution: ->->"), /stops before the end/],
  [fence("hole", "emp |- emp // ?", "solution: emp"), /needs a “\?”/],
  [fence("hole", "? & emp |- x -> 1", "solution: false"), /No state fits/],
  [fence("holes", "? |- emp", "solution: emp"), /^1: “solution:” stands outside/],
  [fence("decide", "emp |- emp", "solution: valid").repeat(2), /^5: .* same as the one on line 1/],
  [fence("decide", "emp |- emp", "points: many", "solution: valid"), /^3: the points are a number/],
  [fence("describe", "yes: emp", "solution: true"), /one after “no:”/],
  [fence("describe", "yes: 0 -> 1", "no: emp", "solution: true"), /picture A is no state/],
  [fence("postcondition", "{ emp } skip; { ? }", "solution: true"), /^3: .*says nothing/],
  [fence("precondition", "{ ? } skip; { emp }", "solution: false"), /No state fits/],
  [fence("outline", "{ emp } skip; { ? }", "solution: emp"), /a line of its own/],
  [fence("refute", "emp |- false", "solution: P := emp"), /assertion variable/],
  ["x".repeat(100_001), /limit of 100,000 characters/],
  [fence("example", "emp |- emp").repeat(101), /limit of 100 live blocks/],
])("fault %# of a lesson is named", async (text, words) => {
  expect(await faultsOf(text)).toEqual([expect.stringMatching(words)]);
});

test("the build wants a wrong answer that can be read, and a verdict", async () => {
  const hole = (...lines) => fence("hole", "x -> 1 |- x -> ?", "solution: 1", ...lines);
  for (const text of [hole(), hole("wrong: ("), fence("example", "emp |- emp")]) {
    expect(await audit(ask, readLesson(text))).toEqual([]);
    expect(await audit(ask, readLesson(text), true)).toHaveLength(1);
  }
  expect(await audit(ask, readLesson(hole("wrong: 2")), true)).toEqual([]);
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
