// Seeded fuzzing of the link decoder. `HEAPFOLD_LINKS=1000000 npx vitest run link-fuzz` is the long run.
//
// Damage to a link is caught by its checksum, so some links are damaged first and sealed afterwards:
// those reach the inflater and the reader of records.

import { deepStrictEqual, ok } from "node:assert";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { readLink, writeLink } from "../../www/state/link.ts";
import { seal } from "../../www/state/packing.ts";
import { DEFAULTS, fromRecord } from "../../www/state/settings.ts";

const LINKS = Number(process.env.HEAPFOLD_LINKS ?? 5000);

const WORDS = [...'x1 ↦⊢*&=+%#."\\\n\0Z𝑥\ufeff', "\ud800", "%E2", "%20", "&solver=", "&step=", "Array(x,y)"];
const VALUES = [null, true, -1, 0.5, 1e300, "z3", "course", [], [0, -1], [[0]], {}];

let seed = 1;

/** A number below the bound, by xorshift. */
function below(bound) {
  seed ^= seed << 13;
  seed ^= seed >>> 17;
  seed ^= seed << 5;
  return (seed >>> 0) % bound;
}

const pick = (choices) => choices[below(choices.length)];
const some = (most, make) => Array.from({ length: below(most + 1) }, make);
const words = () => some(40, () => pick(WORDS)).join("");

function settings() {
  return {
    ...DEFAULTS,
    text: words(),
    view: pick(["explorer", "programs", "course"]),
    solver: pick(["cooper", "z3", "both"]),
    frame: pick([true, false]),
    entailment: below(3),
    step: some(4, () => String(below(1000))),
  };
}

/** Changes a list in one place: an item replaced, added or dropped, or the rest cut off. */
function damage(items, item) {
  items.splice(below(items.length), pick([0, 1, 1, items.length]), ...some(1, item));
  return items;
}

const KINDS = {
  damaged() {
    const original = settings();
    const whole = writeLink(original);
    deepStrictEqual(readLink(whole), { kind: "settings", settings: original });
    const link = readLink(`#v1=${damage([...whole.slice(4)], () => pick([..."aZb09_%"])).join("")}`);
    if (link.kind === "settings") deepStrictEqual(link.settings, original);
    return link;
  },
  resealed() {
    const deflated = [...deflateRawSync(JSON.stringify(settings()))];
    return readLink(`#v1=${seal(Uint8Array.from(damage(deflated, () => below(256))))}`);
  },
  noise: () => readLink(`#v1=${seal(Uint8Array.from(some(80, () => below(256))))}`),
  illTyped() {
    const record = Object.fromEntries(some(4, () => [pick(Object.keys(DEFAULTS)), pick(VALUES)]));
    return readLink(`#v1=${seal(deflateRawSync(JSON.stringify(record)))}`);
  },
  plain: () => readLink(pick(["#e=", "#v", "#"]) + words()),
};

test(`${LINKS} generated links open whole or get a message`, { timeout: 0 }, () => {
  const kinds = Object.values(KINDS);
  const counts = { settings: 0, refused: 0, none: 0 };
  for (let index = 0; index < LINKS; index++) {
    const link = kinds[index % kinds.length]();
    counts[link.kind]++;
    if (link.kind === "settings") deepStrictEqual(fromRecord(link.settings).ignored, []);
    if (link.kind === "refused") ok(link.notice);
  }
  expect(counts.settings).toBeGreaterThan(LINKS / 10);
  expect(counts.refused).toBeGreaterThan(LINKS / 10);
});
