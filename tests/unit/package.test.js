// The npm package, as Node loads it.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../pkg/node.js";
import { ROOT } from "../../scripts/system.mjs";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const verdicts = async (...args) => (await check(...args)).map(({ verdict }) => verdict);

const VALID = "Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y";

const cells = (atom) => Array.from({ length: 16 }, (_, index) => atom(`x${index}`)).join(" * ");
const HARD = `${cells((x) => `${x} -> 0`)} |- ${cells((x) => `Array(${x}, ${x})`)}`;

test("each example of the README prints what its comments say", () => {
  const examples = [...read("pkg", "README.md").matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1]);
  expect(examples).not.toEqual([]);
  for (const input of examples) {
    const promised = [...input.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map((match) => match[1]);
    // Inside its own folder, a package is found by its name, through its manifest.
    const options = { input, cwd: join(ROOT, "pkg"), encoding: "utf8", env: { NO_COLOR: "1" } };
    const printed = execFileSync(process.execPath, ["--input-type=module"], options);
    expect(printed.trimEnd().split("\n")).toEqual(promised);
  }
});

test("the types declare what is exported, and the version is the crate's", async () => {
  const declared = [...read("pkg", "index.d.ts").matchAll(/^export function (\w+)/gm)].map(
    ([, name]) => name,
  );
  expect(Object.keys(await import("../../pkg/node.js")).sort()).toEqual(declared.sort());
  expect(read("Cargo.toml")).toContain(`\nversion = "${JSON.parse(read("pkg", "package.json")).version}"`);
});

describe("check", () => {
  test.each(["pitfalls.sli", "pitfalls-outside-condition.sli", "spellings.sli"])(
    "decides %s",
    async (name) => {
      const text = read("tests", "corpus", name);
      const expected = [...text.matchAll(/^\/\/ RESULT:(\w+)/gm)].map(([, word]) => word.toLowerCase());
      expect(await verdicts(text, { timeout: 600 })).toEqual(expected);
    },
  );

  test("reports in plain data, with exact numbers, and goes on after an error", async () => {
    const big = "123456789012345678901234567890";
    const reports = await check(`𝑥 ↦ ? ⊢ emp\n\nx = ${big} & x -> (1, 2) |- emp`);
    const micros = expect.any(Number);
    expect(reports).toStrictEqual([
      { line: 1, column: 5, verdict: "error", message: expect.stringContaining("`?`"), micros },
      {
        line: 3,
        verdict: "invalid",
        method: expect.any(String),
        micros,
        countermodel: { store: { x: big }, heap: [{ from: big, to: big, value: ["1", "2"] }] },
      },
    ]);
  });

  test("keeps variables that are named like JavaScript's own fields", async () => {
    const [{ countermodel }] = await check("__proto__ = 7 & constructor = 8 & emp |- false");
    expect(JSON.stringify(countermodel.store)).toBe('{"__proto__":"7","constructor":"8"}');
  });

  test("reads the bytes of a file", async () => {
    const text = "é -> 1 |- Array(é, é)\r\né -> 1 |- emp";
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(text, "latin1"),
      Buffer.from(`\ufeff${text}`, "utf16le"),
    ]) {
      expect(await verdicts(bytes)).toEqual(["valid", "invalid"]);
    }
  });

  test.each([
    ["", /no entailment/],
    ["\ud800 -> 1 |- emp", /./],
    [Buffer.from("89504e470d0a1a0a0000000d49484452000000", "hex"), /text/],
  ])("answers bad input (%#) with an error", async (input, words) => {
    expect(await check(input)).toMatchObject([{ verdict: "error", message: expect.stringMatching(words) }]);
  });

  test.each(["translation", "direct"])("uses the method %s when asked", async (method) => {
    expect(await check(VALID, { method, timeout: Infinity })).toMatchObject([{ verdict: "valid", method }]);
  });

  test("heeds the switches and the time limit", async () => {
    const reports = await check(HARD, { method: "translation", frame: false, prune: false, timeout: 0.05 });
    expect(reports).toMatchObject([{ verdict: "unknown", reason: expect.stringContaining("time limit") }]);
  });

  test.each([
    [[42], /a string/],
    [[VALID, null], /an object/],
    [[VALID, "direct"], /an object/],
    [[VALID, { timeOut: 1 }], /no option "timeOut"/],
    [[VALID, { timeout: Number.NaN }], /"timeout" must be/],
    [[VALID, { method: "z3" }], /"method" must be/],
    [[VALID, { frame: "off" }], /"frame" must be/],
  ])("rejects the arguments %j", async (args, words) => {
    await expect(check(...args)).rejects.toThrow(TypeError);
    await expect(check(...args)).rejects.toThrow(words);
  });

  test("starts afresh after a trap", async () => {
    // The module reads the clock from deep inside its calls.
    const clock = vi.spyOn(performance, "now").mockImplementation(() => {
      throw new WebAssembly.RuntimeError("unreachable");
    });
    const { Instance } = WebAssembly;
    const construct = vi.fn(Reflect.construct);
    WebAssembly.Instance = new Proxy(Instance, { construct });
    const fault = await check(VALID).catch((error) => error);
    clock.mockRestore();
    WebAssembly.Instance = Instance;
    expect(fault).toBeInstanceOf(WebAssembly.RuntimeError);
    expect(construct).toHaveBeenCalledOnce();
    expect(await verdicts(VALID)).toEqual(["valid"]);
  });
});
