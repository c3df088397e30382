import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readLink, writeLink } from "../../www/state/link.ts";
import { seal } from "../../www/state/packing.ts";
import { DEFAULTS } from "../../www/state/settings.ts";
import { linkBomb } from "../limits/bomb.js";

const KEPT = JSON.parse(readFileSync(new URL("fixtures/links-1.json", import.meta.url), "utf8"));
const MIB = 1 << 20;

const linkOf = (json) => `#v1=${seal(deflateRawSync(json))}`;
const opened = ({ step = [], ...patch }) => ({
  kind: "settings",
  settings: { ...DEFAULTS, ...patch, step: step.map(String) },
});
const refused = (why) => ({ kind: "refused", notice: expect.stringMatching(why) });

describe("a packed link", () => {
  test.each(KEPT)("of format 1 keeps opening: $link", ({ link, settings }) => {
    expect(readLink(link)).toEqual(opened(settings));
  });

  test.each(KEPT)("round-trips, in letters and digits: $link", ({ settings }) => {
    expect(writeLink(settings)).toMatch(/^#v1=[0-9A-Za-z]+$/);
    expect(readLink(writeLink(settings))).toEqual(opened(settings));
  });

  test("keeps a step whose case is past 2^53", () => {
    const settings = { ...DEFAULTS, step: ["0", "55340232221128654845"] };
    expect(readLink(writeLink(settings))).toEqual(opened(settings));
  });

  test("opens with the punctuation of a sentence after it", () => {
    expect(readLink(`${KEPT[0].link}).`)).toEqual(opened(KEPT[0].settings));
  });

  test("is refused wherever it is cut", () => {
    const { link } = KEPT[1];
    for (let end = 3; end < link.length; end++) {
      expect(readLink(link.slice(0, end))).toEqual(refused(/damaged or cut short/));
    }
  });

  test("of a later format says so", () => {
    expect(readLink("#v2=anything")).toEqual(refused(/later version/));
  });

  test("with settings of a later release opens, and names them", () => {
    const link = readLink(linkOf('{"text":"emp |- emp","solver":"cvc5","__proto__":{"embed":true}}'));
    expect(link).toMatchObject(opened({ text: "emp |- emp" }));
    expect(link.notice).toMatch(/“solver”, “__proto__”/);
  });

  test.each(["", "null", "[]", "{", Buffer.from([0x22, 0xff, 0x22])])("that holds %j is damaged", (json) => {
    expect(readLink(linkOf(json))).toEqual(refused(/damaged/));
  });

  test("holds 1 MiB, and no more", () => {
    const text = "a".repeat(MIB - '{"text":""}'.length);
    expect(readLink(writeLink({ ...DEFAULTS, text }))).toEqual(opened({ text }));
    expect(writeLink({ ...DEFAULTS, text: `${text}a` })).toBeUndefined();
    expect(readLink(linkOf(JSON.stringify({ text: `${text}a` })))).toEqual(refused(/1 MiB/));
  });

  test("that would unpack to two gigabytes is refused", () => {
    const link = linkBomb(2);
    expect(link.length).toBeLessThan(3 * MIB);
    expect(readLink(link)).toEqual(refused(/1 MiB/));
  });
});

describe("a plain link", () => {
  test.each([
    ["#e=x%20%E2%86%A6%201%20%7C-%20emp", { text: "x ↦ 1 |- emp" }],
    ["#e=emp&solver=z3", { text: "emp", solver: "z3" }],
    ["#solver=z3&e=emp", { text: "emp", solver: "z3" }],
    ["#e=emp&amp;solver=z3", { text: "emp", solver: "z3" }],
    ["#e=x+1->0|-x=1&y=2&emp", { text: "x+1->0|-x=1&y=2&emp" }],
    ["#e=x%2B1+-%3E+0+%7C-+emp", { text: "x+1 -> 0 |- emp" }],
    ["#e=a&method=direct&frame=off&prune=0", { text: "a", method: "direct", frame: false, prune: false }],
    ["#e=a&seconds=2.5&entailment=1&step=0.2", { text: "a", seconds: 2.5, entailment: 1, step: ["0", "2"] }],
    ["#e=a&exact=on", { text: "a", exact: true }],
    ["#e=a&embed", { text: "a", embed: true }],
    ["#view=programs&e=a&embed=1", { text: "a", view: "programs", embed: true }],
    ["#lesson=arrays", { view: "course", lesson: "arrays" }],
    ["#e=", {}],
  ])("%s opens", (hash, patch) => expect(readLink(hash)).toEqual(opened(patch)));

  test("with a value that is not understood opens, and names it", () => {
    const link = readLink("#e=emp&solver=yices&seconds=1e9");
    expect(link).toMatchObject(opened({ text: "emp" }));
    expect(link.notice).toMatch(/“solver”, “seconds”/);
  });

  test.each(["#e=%E2%86", "#e=%"])("%s is damaged", (hash) => {
    expect(readLink(hash)).toEqual(refused(/damaged/));
  });

  test("holds 1 MiB, and no more", () => {
    expect(readLink(`#e=${"%20".repeat(MIB)}`).kind).toBe("settings");
    expect(readLink(`#e=${"%20".repeat(MIB + 1)}`)).toEqual(refused(/1 MiB/));
    expect(readLink(`#e=${"a".repeat(100 * MIB)}`)).toEqual(refused(/1 MiB/));
  });
});

test.each(["", "#", "#editor"])("%j is no link", (hash) => expect(readLink(hash)).toEqual({ kind: "none" }));
