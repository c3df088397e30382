// Lessons and programs in the browser's storage, their migration from drafts, and the backup.

import { afterEach, expect, test, vi } from "vitest";
import { homeworkAnswers, progress } from "../../www/course/progress.ts";
import { restoreBackup, writeBackup } from "../../www/documents/backup.ts";
import { changeDocument, loadDocuments, nameOf } from "../../www/state/documents.ts";
import { latestWriting, loadDrafts, migrateDrafts, saveWriting } from "../../www/state/drafts.ts";
import { DEFAULTS } from "../../www/state/settings.ts";
import { recorded } from "../release/recorded.js";

/** As a browser's, its quota is for all keys and values together. */
function useStorage(stored = {}, quota = Infinity) {
  const size = (all) => Object.entries(all).flat().join("").length;
  const storage = {
    stored,
    quota,
    fill: () => Object.assign(storage, { quota: size(stored) }),
    get length() {
      return Object.keys(stored).length;
    },
    key: (at) => Object.keys(stored)[at],
    getItem: (key) => stored[key] ?? null,
    removeItem: (key) => delete stored[key],
    setItem(key, value) {
      if (size({ ...stored, [key]: value }) > storage.quota)
        throw new DOMException("full", "QuotaExceededError");
      stored[key] = value;
    },
  };
  vi.stubGlobal("localStorage", storage);
  return storage;
}

const draft = (text) => ({ ...DEFAULTS, text });
const program = (text) => ({ ...DEFAULTS, view: "programs", text });
const lesson = (lessonText) => ({ ...DEFAULTS, view: "course", lessonText });
const kept = (deleted = false) =>
  loadDocuments().flatMap(({ settings, deleted: is }) =>
    is === deleted ? settings.lessonText || settings.text : [],
  );

afterEach(() => vi.unstubAllGlobals());

test("a lesson survives 100 later drafts, and 100 later programs", () => {
  useStorage();
  saveWriting(lesson("# Week"), undefined);
  saveWriting(lesson("# Week 3"), lesson("# Week"));
  for (let count = 0; count < 100; count++) {
    saveWriting(draft(`x -> ${count} |- emp`), undefined);
    saveWriting(program(`{ emp } x = ${count}; { emp }`), undefined);
  }
  expect(kept()).toHaveLength(101);
  expect(nameOf(loadDocuments().at(-1))).toBe("Week 3");
  expect(loadDrafts()).toHaveLength(10);
  expect(latestWriting().text).toBe("{ emp } x = 99; { emp }");
});

test("two tabs that edit one lesson in turn both keep their text, and its name", () => {
  useStorage();
  saveWriting(lesson("a"), undefined);
  changeDocument(loadDocuments()[0], { name: "Mine" });
  for (const [text, before] of [
    ["a left", "a"],
    ["a right", "a"],
    ["a left!", "a left"],
    ["a right!", "a right"],
  ]) {
    saveWriting(lesson(text), lesson(before));
  }
  expect(kept()).toEqual(["a right!", "a left!"]);
  expect(nameOf(loadDocuments()[1])).toBe("Mine");
});

test("two tabs that edit one lesson before either sees the other's write both keep their text", () => {
  const { stored } = useStorage();
  saveWriting(lesson("a"), undefined);
  const views = ["a left", "a right"].map((text) => {
    const view = useStorage({ ...stored }).stored;
    saveWriting(lesson(text), lesson("a"));
    return view;
  });
  useStorage(Object.assign({}, ...views));
  expect(kept().sort()).toEqual(["a left", "a right"]);
});

test("a full storage refuses what has no room, and loses nothing for it", () => {
  const storage = useStorage();
  saveWriting(lesson("# Week 3"), undefined);
  storage.fill();
  expect(saveWriting(lesson("# Week 3, and more"), lesson("# Week 3"))).toBe(false);
  expect(saveWriting(draft("emp |- emp"), undefined)).toBe(false);
  expect(saveWriting(program("{ emp } { emp }"), undefined)).toBe(false);
  expect(kept()).toEqual(["# Week 3"]);
  expect(saveWriting(lesson("# Week 4"), lesson("# Week 3"))).toBe(true);
  expect(kept()).toEqual(["# Week 4"]);
  expect(writeBackup(lesson("# Not stored"))).toContain("# Not stored");
});

test("a deletion is undone, and so is typing over a whole text", () => {
  useStorage();
  const long = "# Week 3\n".repeat(30);
  saveWriting(lesson(long), undefined);
  saveWriting(lesson("x"), lesson(long));
  expect([kept(), kept(true)]).toEqual([["x"], [long]]);
  changeDocument(loadDocuments()[0], { deleted: true });
  changeDocument(loadDocuments()[1], { deleted: false });
  expect([kept(), kept(true)]).toEqual([[long], ["x"]]);
});

test("the released drafts are migrated whole, and once", () => {
  const { drafts } = recorded("page");
  const records = [
    ...JSON.parse(drafts.stored["heapfold.drafts.1"]),
    { view: "course", lessonText: "# Old" },
  ];
  const storage = useStorage({ "heapfold.drafts.1": JSON.stringify(records) });
  const before = loadDrafts();
  storage.fill();
  migrateDrafts();
  storage.quota = Infinity;
  for (let count = 0; count < 20; count++) saveWriting(draft(`${count}`), undefined);
  expect(loadDrafts().slice(10)).toEqual(before.slice(2));

  useStorage({ "heapfold.drafts.1": JSON.stringify(records) });
  migrateDrafts();
  migrateDrafts();
  expect([...loadDrafts(), ...loadDocuments().map(({ settings }) => settings)]).toEqual(before);
  expect(latestWriting().text).toBe(drafts.latest);
  expect(latestWriting("programs")).toMatchObject({ text: drafts.program, step: ["1"] });
});

test("a backup brings everything to another browser, and replaces nothing there", () => {
  useStorage();
  for (const settings of [lesson("# Week 3"), program("{ emp } { emp }"), draft("emp |- emp")]) {
    saveWriting(settings, undefined);
  }
  changeDocument(loadDocuments()[0], { name: "Nothing", deleted: true });
  progress.note("decide: emp |- emp", "One", { solved: true });
  homeworkAnswers.note("Week 3: hole", "Week 3", { answer: ["1"] });
  const backup = writeBackup();

  useStorage();
  saveWriting(lesson("# Here"), undefined);
  expect(restoreBackup(backup)).toMatch(/^Restored 3 documents/);
  expect(restoreBackup(backup)).toMatch(/^Restored 0 documents/);
  expect(kept().sort()).toEqual(["# Here", "# Week 3", "emp |- emp"]);
  expect(loadDocuments().find(({ deleted }) => deleted).name).toBe("Nothing");
  expect(progress.attempts.get("decide: emp |- emp").solved).toBe(true);
  expect(homeworkAnswers.attempts.get("Week 3: hole").answer).toEqual(["1"]);

  for (const text of ["", "{}", "null", backup.slice(0, 99)])
    expect(restoreBackup(text)).toMatch(/not a backup/);
  expect(restoreBackup(backup.replace('"format": 1', '"format": 2'))).toMatch(/later version/);
  useStorage({}, 10);
  expect(restoreBackup(backup)).toMatch(/no room/);
});
