// The gallery of programs and the proof outline, against the real verifier.

import { describe, expect, test } from "vitest";
import { check, verify } from "../../pkg/node.js";
import { program_layout, program_proof } from "../../pkg/wasm/heapfold.js";
import { PROGRAMS } from "../../www/programs/examples.ts";
import { placeAt, rowsOf } from "../../www/programs/rows.ts";

const proofOf = (text, line = 1) =>
  program_proof({ text, method: "auto", frame: true, prune: true, seconds: 600 }, line);

describe.each(PROGRAMS.flatMap(({ examples }) => examples))("$title", ({ text, verdict, line }) => {
  test("gets its verdict, and fails at its line", async () => {
    const [answer, ...others] = await verify(text, { timeout: 600 });
    expect([answer.verdict, answer.failure?.line, others]).toEqual([verdict, line, []]);
  });

  test("has obligations that read back with the same verdict, and states that can be drawn", async () => {
    const { items } = proofOf(text);
    for (const { cases, verdict } of items.filter(({ kind }) => kind === "obligation")) {
      const reports = await check(cases.map(({ left, right }) => `${left} ⊢ ${right}`).join("\n"), {
        timeout: 600,
      });
      expect(reports.map((report) => report.verdict)).toEqual(
        cases.map((_, at) => (at === 0 ? verdict : "valid")),
      );
    }
    for (const { known } of items.filter(({ kind }) => kind === "state").flatMap(({ cases }) => cases)) {
      expect(program_layout(known).strips === undefined).toBe(known.endsWith("emp"));
    }
  });
});

test("each loop over an array goes wrong by an access, once it is off by one", async () => {
  const { examples } = PROGRAMS.find(({ title }) => title === "Off by one");
  const answers = await verify(examples.map(({ text }) => text).join("\n\n"), { timeout: 600 });
  expect(answers.map(({ failure }) => failure.kind)).toEqual(Array(5).fill("unallocated"));
});

test("the outline cuts a line at each state, and keeps the text's line numbers", () => {
  const text = "{ 𝑝 -> 1 } x = *𝑝;\nif (x == 0) { free(0); } // never\n{ x = 1 }";
  const { items } = proofOf(text, 7);
  const shown = rowsOf(text, 7, items).map((row) => {
    if (row.kind === "code") return `${row.line ?? "-"} ${row.text}`;
    return row.kind === "state" ? row.cases.map((one) => one.text) : `${row.line}: ${row.claim}`;
  });
  expect(shown).toEqual([
    "7 { 𝑝 -> 1 }",
    ["𝑝 ↦ 1"],
    "- x = *𝑝;",
    "7: `*𝑝` reads an allocated cell",
    ["x = 1 ∧ 𝑝 ↦ 1"],
    "8 if (x == 0) {",
    [],
    "- free(0);",
    [],
    "- } // never",
    ["x = 1 ∧ 𝑝 ↦ 1"],
    "9 { x = 1 }",
    "9: the postcondition follows",
  ]);
  expect([0, text.indexOf(";"), text.indexOf("\n"), text.length].map((at) => placeAt(items, at))).toEqual([
    0, 0, 1, 4,
  ]);
});

test("a program nested to the limit fits the stack of the wasm", async () => {
  const nested = (open, middle, close) => open.repeat(199) + middle + close.repeat(199);
  for (const body of [
    `x = ${nested("p[", "0", "]")};`,
    nested("if (x) {", "", "}"),
    `if (${nested("*p || !(", "x", ")")}) {}`,
  ]) {
    expect(await verify(`{ p -> 0 } ${body} { true }`, { timeout: 600 })).toMatchObject([
      { verdict: "valid" },
    ]);
  }
});
