// What a release promises of an answer: its fields and their types, its verdict and its positions. Wording, times and
// the choice of a countermodel are not promised, so each is replaced by the name of its type. A value of another
// type stays as it is, and so differs from the record.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const isText = (value) => typeof value === "string" && value !== "";
const isDecimal = (value) => typeof value === "string" && /^\d+$/.test(value);
const isRun = ({ from, to, value }) => value.length > 0 && [from, to, ...value].every(isDecimal);
const isState = ({ store, heap }) => Object.values(store).every(isDecimal) && heap.every(isRun);
const isStep = ({ line, code, effect, state }) =>
  Number.isInteger(line) && isText(code) && typeof effect === "string" && isState(state);

const typed = (name, test) => (value) => (test(value) ? name : value);
const text = typed("text", isText);
const state = (value) => (isState(value) ? { variables: Object.keys(value.store) } : value);

const FIELDS = {
  micros: typed("integer", Number.isInteger),
  message: text,
  reason: text,
  obligation: text,
  countermodel: state,
  initial: state,
  run: typed("steps", (steps) => steps.every(isStep)),
  file: (path) => path.replaceAll("\\", "/"),
  failure: (failure) => promised(failure),
};

/** Unless a method was asked for, the answer may name any. */
export function promised(answer, method = "auto") {
  const fields = method === "auto" ? { ...FIELDS, method: text } : FIELDS;
  return Object.fromEntries(
    Object.entries(answer).map(([name, value]) => [name, fields[name]?.(value) ?? value]),
  );
}

/** Runs a recorded call of the command in the folder of its release. */
export function callCommand(program, folder, { args, stdin = "" }) {
  const { status, stdout } = spawnSync(program, args, { cwd: folder, input: stdin, encoding: "utf8" });
  const lines = stdout.split("\n").filter(Boolean);
  const method = args.includes("--method") ? args[args.indexOf("--method") + 1] : "auto";
  if (args.includes("--json"))
    return { status, answers: lines.map((line) => promised(JSON.parse(line), method)) };
  if (args[0] === "smt") return { status, questions: stdout.match(/^\((check-sat|echo)/gm)?.length ?? 0 };
  return { status, prints: lines.length > 0 };
}

/** Makes a recorded call of the package. A `file` is passed as bytes. */
export async function callPackage(exports, folder, { name, input, file, options }) {
  const given = file ? new Uint8Array(readFileSync(join(folder, file))) : input;
  return exports[name](given, options).then(
    (answers) => ({ answers: answers.map((answer) => promised(answer, options?.method)) }),
    (error) => ({ rejects: error.name }),
  );
}
