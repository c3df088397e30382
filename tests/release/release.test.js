// The released command, package and stored formats, replayed. An answer may have gained fields.

import { beforeAll, describe, expect, test } from "vitest";
import * as heapfold from "../../pkg/node.js";
import { buildCommand } from "../../scripts/command.mjs";
import { LESSONS, lessonsIn } from "../../scripts/lessons.mjs";
import { readLink } from "../../www/state/link.ts";
import { callCommand, callPackage } from "./promise.js";
import { FOLDER, recorded } from "./recorded.js";

describe("the command", () => {
  let program;
  beforeAll(() => {
    program = buildCommand("debug");
  }, 0);

  test.each(recorded("command").map((call) => [call.args.join(" "), call]))("%s", (_, call) => {
    expect(callCommand(program, FOLDER, call)).toMatchObject(call.gives);
  });
});

test.each(recorded("package"))("the package's $name, call %#", async (call) => {
  expect(await callPackage(heapfold, FOLDER, call)).toMatchObject(call.gives);
});

const { links, lessons } = recorded("page");

test.each(links)("the link $link is read as it was, with nothing left out", ({ link, settings }) => {
  expect(readLink(link)).toEqual({ kind: "settings", settings: expect.objectContaining(settings) });
});

test("every lesson keeps its name, and every exercise the question that stands for it in saved progress", () => {
  const now = lessonsIn(LESSONS);
  const questions = now.flatMap(([, { exercises }]) => exercises.map(({ question }) => question));
  expect(now.map(([file]) => file.match(/\d+-([\w-]+)\.md$/)[1])).toEqual(
    expect.arrayContaining(Object.keys(lessons)),
  );
  expect(questions).toEqual(expect.arrayContaining(Object.values(lessons).flat()));
});
