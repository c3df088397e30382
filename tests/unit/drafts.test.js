import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { loadDrafts, saveDraft } from "../../www/state/drafts.ts";
import { DEFAULTS } from "../../www/state/settings.ts";

const KEPT = JSON.parse(readFileSync(new URL("fixtures/drafts-1.json", import.meta.url), "utf8"));

function useStorage(stored = {}, quota = Infinity) {
  vi.stubGlobal("localStorage", {
    getItem: (key) => stored[key] ?? null,
    setItem(key, value) {
      if (value.length > quota) throw new DOMException("full", "QuotaExceededError");
      stored[key] = value;
    },
  });
}

const draft = (text) => ({ ...DEFAULTS, text });
const texts = () => loadDrafts().map(({ text }) => text);

afterEach(() => vi.unstubAllGlobals());

test("drafts of format 1 keep opening", () => {
  useStorage(KEPT.stored);
  expect(loadDrafts()).toEqual(
    KEPT.drafts.map((kept) => ({ ...DEFAULTS, ...kept, step: kept.step.map(String) })),
  );
});

test("an edit replaces its own draft, and no other", () => {
  useStorage();
  saveDraft(draft("mine"), undefined);
  saveDraft(draft("a link, edited"), undefined);
  saveDraft(draft("a link, edited again"), draft("a link, edited"));
  expect(texts()).toEqual(["a link, edited again", "mine"]);
});

test("two tabs that edit one draft both keep their text", () => {
  useStorage();
  saveDraft(draft("start"), undefined);
  saveDraft(draft("left"), draft("start"));
  saveDraft(draft("right"), draft("start"));
  expect(texts()).toEqual(["right", "left"]);
});

test("the last ten are kept", () => {
  useStorage();
  for (let index = 0; index < 12; index++) saveDraft(draft(`${index}`), undefined);
  expect(texts().join(" ")).toBe("11 10 9 8 7 6 5 4 3 2");
});

test("a draft that cannot be stored costs no other", () => {
  useStorage({}, 100);
  saveDraft(draft("small"), undefined);
  expect(saveDraft(draft("x".repeat(200)), draft("small"))).toBe(false);
  expect(texts()).toEqual(["small"]);
});

test("one damaged draft does not hide the others", () => {
  useStorage({ "heapfold.drafts.1": '[7,{"text":"kept","seconds":"soon"}]' });
  expect(loadDrafts()).toEqual([draft("kept")]);
});

test("with no storage there are no drafts, and no error", () => {
  vi.stubGlobal("localStorage", undefined);
  expect(saveDraft(draft("x"), undefined)).toBe(false);
  expect(loadDrafts()).toEqual([]);
});
