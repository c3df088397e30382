// The limits on input, in WebAssembly. Its calls share the host's stack, which is far smaller than a native one.

import { expect, test } from "vitest";
import { check } from "../../pkg/node.js";
import { SHAPES } from "../limits/shapes.js";

test.each(SHAPES)("$limit, as $shape: decided at the limit, refused past it", async (shape) => {
  const { most, words, text } = shape;
  expect(await check(text(most), { timeout: 600 })).toMatchObject([{ verdict: "valid" }]);
  expect(await check(`${text(most + 1)}\nemp |- emp`)).toMatchObject([
    { verdict: "error", message: expect.stringContaining(words) },
    { verdict: "valid" },
  ]);
});

test("a long text enters the module whole, wherever its surrogate pairs fall", async () => {
  for (const start of ["", " "]) {
    const name = "𝔸".repeat(70_000);
    const [report] = await check(`${start}${name} -> 1 |- emp`);
    expect(Object.keys(report.countermodel.store)).toEqual([name]);
  }
});
