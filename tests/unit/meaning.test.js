// Every verdict on the corpus's assertions has its picture, through the wasm that the page runs.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadCore } from "../../scripts/lessons.mjs";
import { BEYOND_P } from "../../www/explorer/examples.ts";
import { sketchOf } from "../../www/explorer/meaning/sketch.ts";

const ask = await loadCore();
const SETTINGS = { method: "auto", frame: true, prune: true, seconds: 300 };

const all = (part) => [part, ...part.parts.flatMap(all)];
const addresses = ({ cells }) =>
  cells
    .filter(({ holding }) => holding !== "other")
    .flatMap(({ from, to }) => Array.from({ length: to - from + 1 }, (_, offset) => Number(from) + offset));

/** The truth of each side in a scene. No part of their trees is missing, and each split divides its cells. */
async function truths(subject, scene) {
  const { sides, problem } = await ask("assertion_evaluation", subject, sketchOf(scene));
  expect(problem, subject.text).toBeUndefined();
  for (const part of sides.flatMap(all)) {
    expect(part.reason, subject.text).toMatch(/^(?!Its parts are)./);
    if (!/split/.test(part.reason) || part.more) continue;
    expect(part.parts.flatMap(addresses).toSorted(), subject.text).toEqual(addresses(part).toSorted());
    expect(
      part.parts.every(({ holds }) => holds),
      subject.text,
    ).toBe(part.holds);
  }
  return sides.map(({ holds }) => holds);
}

async function expectPicture(text, expected) {
  const subject = { text, ...SETTINGS };
  const { ruling, scene, backwards } = await ask("assertion_judgement", subject);
  expect(ruling.verdict, text).toBe(expected);
  if (expected === "invalid") {
    expect(await truths(subject, scene), text).toEqual([!backwards, Boolean(backwards)]);
    return;
  }
  for (const { cases, inferences } of scene ? [] : (await ask("assertion_argument", subject)).halves) {
    expect(cases ? cases.parts.length || cases.omission : inferences.length, text).toBeTruthy();
  }
  const { scenes, blank } = await ask("assertion_gallery", subject);
  for (const example of scenes) expect(await truths(subject, example), text).not.toContain(false);
  if (scenes.length === 0) expect(await truths(subject, blank), text).not.toEqual([true, false]);
}

describe.each([
  ["general.sli", 270],
  ["laws.sli", 30],
  ["readings.sli", 31],
])("%s", async (name, count) => {
  const file = readFileSync(`tests/corpus/${name}`, "utf8");
  const { entries } = await ask("explain_outline", file);
  test("is read whole", () => expect(entries.filter(({ form }) => form)).toHaveLength(count));
  test.each(
    entries.map(({ preamble = "", from, to, expected }) => [preamble + file.slice(from, to), expected]),
  )("%s has its picture", expectPicture);
});

test.each(BEYOND_P.flatMap(({ examples }) => examples))(
  "the example $title has its picture",
  ({ text, verdict }) => expectPicture(text, verdict),
);
