// SL-COMP's format as the page opens it, and the disguise that its benchmark puts on a script.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { disguise } from "../../bench/disguise.mjs";
import { check } from "../../pkg/node.js";
import * as core from "../../pkg/wasm/heapfold.js";
import { readDocument } from "../../www/state/files.ts";

const SCRIPT = readFileSync(new URL("../corpus/segments.smt2", import.meta.url), "utf8");

const engine = {
  async call(name, args) {
    try {
      return { kind: "done", value: Reflect.get(core, name)(...args) };
    } catch (error) {
      return { kind: "failed", cause: "refused", message: error.message };
    }
  },
};

const open = (name, text) => readDocument(engine, new File([text], name));
const verdicts = async (text) => (await check(text, { timeout: 600 })).map(({ verdict }) => verdict);

test("a script opens as its definitions and its last question", async () => {
  const { value } = await open("segments.SMT2", SCRIPT);
  expect(value).toContain("pred seg(from, to)");
  expect(await verdicts(value)).toEqual(["valid"]);
});

test("a script that cannot be read gets a message with the place, and other files open as they are", async () => {
  const text = "(check-sat)\n(push 1)";
  expect((await open("a.smt2", text)).message).toBe(
    "“a.smt2” cannot be opened: at line 2, column 2, the command `push` is not supported.",
  );
  expect((await open("a.sli", text)).value).toBe(text);
});

test("renaming and shuffling a script changes no verdict", async () => {
  const invalid = SCRIPT.replace("(not (list x))", "(not (seg x y))");
  for (let seed = 1; seed <= 10; seed++) {
    const texts = [SCRIPT, invalid].map((script) => core.from_smtlib(disguise(script, seed)));
    expect(texts[0]).not.toContain("seg(");
    expect(await Promise.all(texts.map(verdicts))).toEqual([["valid"], ["invalid"]]);
  }
});
