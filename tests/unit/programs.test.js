// The gallery of programs and the proof outline, against the real verifier.

import { describe, expect, test } from "vitest";
import { check, verify } from "../../pkg/node.js";
import { program_layout, program_proof, program_triples } from "../../pkg/wasm/heapfold.js";
import { PROGRAMS } from "../../www/programs/examples.ts";
import { latexOf } from "../../www/programs/latex.ts";
import { placeAt, rowsOf } from "../../www/programs/rows.ts";

const proofOf = (text, line = 1) =>
  program_proof({ text, method: "auto", frame: true, prune: true, seconds: 600 }, line);

describe.each(PROGRAMS.flatMap(({ examples }) => examples))("$title", ({ text, verdict, line }) => {
  test("gets its verdict, and fails at its line", async () => {
    const [answer, ...others] = await verify(text, { timeout: 600 });
    expect([answer.verdict, answer.failure?.line]).toEqual([verdict, line]);
    expect([answer.failure?.after_loop, answer.failure?.after_call]).toEqual([undefined, undefined]);
    expect(others.map((other) => other.verdict)).toEqual(others.map(() => "valid"));
  });

  test("has obligations that read back with the same verdict, and states that can be drawn", async () => {
    const [{ preamble = "", from, to }] = program_triples(text).entries;
    const { items, definitions } = proofOf(preamble + text.slice(from, to));
    for (const { cases, verdict } of items.filter(({ kind }) => kind === "obligation")) {
      const reports = await check(
        definitions + cases.map(({ left, right }) => `${left} ⊢ ${right}`).join("\n"),
        {
          timeout: 600,
        },
      );
      expect(reports.map((report) => report.verdict)).toEqual(
        cases.map((_, at) => (at === 0 ? verdict : "valid")),
      );
    }
    const casesOf = (wanted) => items.filter(({ kind }) => kind === wanted).flatMap(({ cases }) => cases);
    const calls = casesOf("call").flatMap(({ before, after }) => [before, after]);
    for (const scene of [...casesOf("state").map(({ scene }) => scene), ...calls]) {
      const { strips, diagram } = program_layout(definitions, scene);
      expect((strips ?? diagram) !== undefined || scene.text.endsWith("emp"), scene.text).toBe(true);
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
    return row.kind === "state" ? row.cases.map((one) => one.formula.text) : `${row.line}: ${row.claim}`;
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

test("a call shows what it takes, its frame and what comes back, in LaTeX too", () => {
  const callee = "proc bump(p) requires { p -> n } ensures { p -> n+1 } { *p += 1; }\n\n";
  const text = "{ a -> 1 * b -> 2 }\nbump(a);\n{ a -> 2 * b -> 2 }";
  const { items, start } = proofOf(callee + text);
  expect(start).toBe(callee.length);
  const [{ taken, frame, returned, values, before }] = items.find(({ kind }) => kind === "call").cases;
  expect([taken.text, frame.text, returned.text, values]).toEqual([
    "a ↦ 1",
    "b ↦ 2",
    "a ↦ 2",
    [{ name: "n", value: "1" }],
  ]);
  const { records, groups } = program_layout("", before).diagram;
  const owners = records.map(({ slots, group }) => `${slots[0].value} ${groups[group].text}`);
  expect(owners.sort()).toEqual(["1 taken", "2 frame"]);
  expect(latexOf(rowsOf(text, 1, items))).toContain(String.raw`\end{array}\right\} \ast (b \mapsto 2)`);
});

test("the pictures before and after a call have the same frame, and the same values", () => {
  const { text } = PROGRAMS.flatMap(({ examples }) => examples).find(({ title }) => title === "Two stacks");
  const [{ preamble, from, to }] = program_triples(text).entries;
  const { items, definitions } = proofOf(preamble + text.slice(from, to));
  const [{ before, after }] = items.find(({ kind }) => kind === "call").cases;
  const [earlier, later] = [before, after].map((scene) => {
    const { records, groups, variables } = program_layout(definitions, scene).diagram;
    const framed = records
      .filter(({ group }) => groups[group].text === "frame")
      .flatMap(({ slots }) => slots);
    const values = variables.filter(({ name }) => name.text !== "result");
    return [
      framed.map(({ address, value }) => `${address}: ${value}`),
      values.map(({ name, value }) => `${name.text} = ${value}`).sort(),
    ];
  });
  expect(earlier[0].length).toBeGreaterThan(2);
  expect(later).toEqual(earlier);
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
