// Small inputs of many shapes: those on which heapfold takes over 10 ms, or has no verdict, are put to z3.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../../scripts/system.mjs";
import { nativeZ3, onScripts, pipedZ3 } from "./peers.mjs";
import { check, scripts } from "./product.mjs";
import { isDecided, median, repeated, requireAgreement, table, time } from "./report.mjs";
import { semantics } from "./semantics.mjs";
import { ARITHMETIC, SHAPES, smallInputs } from "./small-inputs.mjs";

const QUICK_MICROS = 10_000;
const SECONDS = 1;

/** A file of the inputs. @param {{ text: string }[]} inputs */
function saved(inputs) {
  const file = join(CACHE, "small.sli");
  writeFileSync(file, inputs.map(({ text }) => `${text};\n`).join(""));
  return [file];
}

/** The solver beside z3, on all inputs with large moduli and coefficients. @param {number} count @param {number} seed */
export function arithmetic(count, seed) {
  const files = saved(smallInputs(count, seed, ARITHMETIC));
  const ours = check(files, ["--timeout", String(SECONDS)]);
  const theirs = pipedZ3(/** @type {string[]} */ (scripts(files, [])), 0.02);
  requireAgreement("z3", theirs, ours);
  const both = ours.filter((report, place) => isDecided(report) && isDecided(theirs[place]));
  const counts = [ours, ours.filter(isDecided), theirs.filter(isDecided), both].map(({ length }) => length);
  table(
    "Arithmetic, with no disagreement",
    ["formulas", "by heapfold", "by z3 in 20 ms", "by both"],
    [counts],
  );
}

/** @param {number} count @param {number} seed */
export async function small(count, seed) {
  /** @param {import("./report.mjs").Report} report */
  const isSlow = (report) => !isDecided(report) || report.micros > QUICK_MICROS;
  const limit = ["--timeout", String(SECONDS)];
  const inputs = smallInputs(count, seed);
  const reports = check(saved(inputs), limit);
  const all = inputs.map((input, place) => ({ ...input, ours: reports[place] }));
  const nearlyQuick = all.filter(({ ours }) => isSlow(ours) && ours.micros < 5 * QUICK_MICROS);
  const again = await repeated(3, () => check(saved(nearlyQuick), limit));
  for (const [place, input] of nearlyQuick.entries()) input.ours = again[place];

  const slow = all.filter(({ ours }) => isSlow(ours));
  const ownScripts = scripts(saved(slow), []);
  const questions = slow.map(({ text, isOutside }, place) =>
    isOutside ? semantics(text) : ownScripts[place],
  );
  const best = slow.map(() => Infinity);
  for (const configuration of /** @type {const} */ (["smt", "default", "qsat"])) {
    const open = questions.map((script, place) => (best[place] > QUICK_MICROS ? script : undefined));
    const answers = await onScripts(open, (some) => nativeZ3(some, configuration, SECONDS));
    requireAgreement(
      `z3, ${configuration}`,
      answers,
      slow.map(({ ours }) => ours),
    );
    for (const [place, answer] of answers.entries()) {
      if (isDecided(answer)) best[place] = Math.min(best[place], answer.micros);
    }
  }
  const lost = slow
    .map((input, place) => ({ ...input, z3: best[place] }))
    .filter(({ ours, z3 }) => z3 <= SECONDS * 1e6 && (!isDecided(ours) || ours.micros > z3));
  const rows = SHAPES.map((name) => {
    const [own, ...counted] = [all, slow, lost].map((some) => some.filter(({ shape }) => shape === name));
    const undecided = own.filter(({ ours }) => !isDecided(ours));
    const counts = [undecided, ...counted].map(({ length }) => length);
    return [name, own.length, time(median(own.map(({ ours }) => ours.micros))), ...counts];
  });
  table(
    `${count} small inputs`,
    ["shape", "inputs", "median", "unknown", "unknown or over 10 ms", "z3 is faster"],
    rows,
  );
  const listed = lost.map(({ text, ours, z3 }) => [
    `\`${text.replaceAll("|", "\\|")}\``,
    isDecided(ours) ? time(ours.micros) : "unknown",
    time(z3),
  ]);
  if (listed.length > 0) table("Where z3 is faster", ["input", "heapfold", "z3"], listed);
}
