// The paper's Figure 2 again: how many entailments of each set the translation decides in how long.

import { basename, dirname } from "node:path";
import { check } from "./product.mjs";
import { isDecided, requireAgreement, table, time, total } from "./report.mjs";

const SWITCHES = { "U+F": [], U: ["--no-frame"], F: ["--no-prune"], neither: ["--no-frame", "--no-prune"] };

/**
 * Kimura and Tatsuta's counts below 0.1 s, 1 s, 10 s and 300 s, of 120, for the switches in that order.
 * @type {Record<string, string[] | undefined>}
 */
const PAPER = {
  Base: ["111 120 120 120", "103 120 120 120", "106 120 120 120", "82 116 120 120"],
  Multi: ["57 108 120 120", "45 106 120 120", "24 101 115 120", "23 101 111 118"],
  "SingleFrame-2": ["101 118 120 120", "78 119 120 120", "97 116 120 120", "31 68 88 120"],
  "SingleFrame-3": ["81 107 118 120", "37 95 120 120", "80 105 116 119", "14 66 84 106"],
  "SingleNFrame-2": ["79 119 120 120", "71 119 120 120", "81 117 120 120", "31 80 111 119"],
  "SingleNFrame-3": ["34 102 119 120", "33 87 118 120", "39 97 117 120", "14 64 99 116"],
};

const LIMITS = [1e3, 1e4, 1e5, 1e6, 1e7];

/** @param {string[]} files */
export function figure2(files) {
  /** @param {string} file */
  const setOf = (file) => basename(dirname(file));
  const rows = [...new Set(files.map(setOf))].flatMap((set) => {
    const members = files.filter((file) => setOf(file) === set);
    const verdicts = check(members);
    return Object.entries(SWITCHES).map(([name, flags], index) => {
      const reports = check(members, ["--method", "translation", ...flags]);
      requireAgreement(`the translation with ${name}`, reports, verdicts);
      const decided = reports.filter(isDecided);
      const stopped = reports.filter(({ reason }) => reason?.includes("ran out")).length;
      const counts = LIMITS.map((limit) => decided.filter(({ micros }) => micros < limit).length);
      const paper = PAPER[set]?.[index].replaceAll(" ", " / ") ?? "";
      return [
        set,
        name,
        ...counts,
        stopped,
        reports.length - decided.length - stopped,
        time(total(reports)),
        paper,
      ];
    });
  });
  const header = [
    "set",
    "switches",
    ...LIMITS.map((limit) => `< ${time(limit)}`),
    "timed out",
    "outside the condition",
    "total",
  ];
  table("The translation, with and without F and U", [...header, "the paper: < 0.1 / 1 / 10 / 300 s"], rows);
}
