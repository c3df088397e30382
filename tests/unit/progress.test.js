// A student's progress: its format, and what happens when storage fails or another tab writes.

import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { LESSONS, lessonsIn } from "../../scripts/lessons.mjs";
import { merged, Progress, readProgress, writeProgress } from "../../www/course/progress.ts";

const FIRST = readFileSync(new URL("fixtures/progress-1.json", import.meta.url), "utf8");

function storage(stored = new Map()) {
  vi.stubGlobal("localStorage", {
    getItem: (key) => stored.get(key),
    setItem: (key, value) => stored.set(key, value),
  });
}
afterEach(() => vi.unstubAllGlobals());

test("format 1 opens, and still names exercises of the course", () => {
  storage(new Map([["heapfold.progress.1", FIRST]]));
  const { attempts } = new Progress();
  expect([...attempts.values()].map(({ solved }) => solved)).toEqual([true, true, false]);
  const questions = lessonsIn(LESSONS).flatMap(([, { exercises }]) =>
    exercises.map(({ question }) => question),
  );
  expect(questions).toEqual(expect.arrayContaining([...attempts.keys()]));
  expect(JSON.parse(writeProgress(attempts))).toEqual(JSON.parse(FIRST));
});

test("what is no progress is refused with a reason", () => {
  expect(readProgress('{"format":2}')).toMatch(/later version/);
  const damaged = ["", "null", "[]", FIRST.slice(0, -9), '{"format":1}', '{"format":1,"exercises":[null]}'];
  for (const text of [...damaged, FIRST.replace('["valid"]', "[1]")])
    expect(readProgress(text)).toMatch(/damaged/);
});

test("an import unsolves nothing", () => {
  const ours = readProgress(FIRST);
  const theirs = new Map(
    [...ours].map(([key, one]) => [key, { ...one, answer: ["theirs"], solved: !one.solved }]),
  );
  const both = [...merged(ours, theirs).values()];
  expect(both.map(({ solved, answer }) => [solved, answer[0]])).toEqual([
    [true, "valid"],
    [true, "p = 7"],
    [true, "theirs"],
  ]);
});

test("two tabs keep each other's answers", () => {
  storage();
  const [one, other] = [new Progress(), new Progress()];
  one.note("a", "Lesson", { solved: true });
  other.note("b", "Lesson", { answer: ["1"] });
  one.note("c", "Lesson", { sawSolution: true });
  expect([...other.attempts.keys()]).toEqual(["a", "b", "c"]);
});

test("with no storage, progress lasts for the tab and says so", () => {
  vi.stubGlobal("localStorage", undefined);
  const progress = new Progress();
  progress.note("a", "Lesson", { solved: true });
  expect([progress.isSaved, progress.attempts.get("a").solved]).toEqual([false, true]);
});
