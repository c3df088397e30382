// Lemmas about predicates: how many are decided, and how long the slowest takes.

import { basename } from "node:path";
import { check, checkInWasm } from "./product.mjs";
import { isDecided, requireAgreement, table, time, total } from "./report.mjs";

/** @param {string[]} files */
export async function lemmas(files) {
  const rows = [];
  for (const file of files) {
    const both = [check([file]), await checkInWasm([file])];
    const [native = [], inWasm = []] = both;
    requireAgreement("the wasm", inWasm, native);
    const times = both.flatMap((reports) => [
      total(reports),
      Math.max(...reports.map(({ micros }) => micros)),
    ]);
    rows.push([basename(file), native.length, native.filter(isDecided).length, ...times.map(time)]);
  }
  table(
    "Lemmas about predicates",
    ["set", "lemmas", "decided", "in all", "slowest", "in wasm", "slowest in wasm"],
    rows,
  );
}
