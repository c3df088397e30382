/** The live blocks of a lesson. Each is a fence that holds a body, and then `field: value` lines. */

import type { Claim, Subject } from "../../pkg/wasm/heapfold";
import { type Answer, toAnswer, withoutComments } from "./notation.ts";

const SWITCHES = ["method", "frame", "prune"] as const;
const CLAIMS = ["holds", "fails"] as const;
const TEACHING = ["ask", "hint", "solution", "wrong", "why"] as const;

/** The fields of each kind of block. Links to lessons open for ever, so none is ever taken away. */
const FIELDS = {
  example: ["verdict", ...SWITCHES],
  program: ["verdict"],
  heap: CLAIMS,
  decide: [...TEACHING, "of"],
  model: [...TEACHING, ...CLAIMS, "start"],
  countermodel: [...TEACHING, "start"],
  clause: [...TEACHING, "frame", "prune"],
  hole: [...TEACHING, "allows"],
} as const;

type Kind = keyof typeof FIELDS;
type Field = (typeof FIELDS)[Kind][number];

const CHOICES: Partial<Record<Field, readonly string[]>> = {
  verdict: ["valid", "invalid", "unknown"],
  method: ["auto", "translation", "direct"],
  frame: ["on", "off"],
  prune: ["on", "off"],
  of: ["entailment", "program"],
};

const KNOWN: ReadonlySet<string> = new Set(Object.values(FIELDS).flat());
const SECONDS = 10;

interface Common {
  /** The line of the lesson on which the fence opens, from 1. */
  line: number;
  /** The body, and how to decide it. */
  subject: Subject;
  isProgram: boolean;
  claims: Claim[];
  /** The state that the heap editor starts with. */
  start: Answer;
}

export interface Demonstration extends Common {
  kind: "example" | "program" | "heap";
  verdict?: string;
}

export interface Exercise extends Common {
  kind: Exclude<Kind, Demonstration["kind"]>;
  /** What is asked, which names the exercise in saved progress whatever prose surrounds it. */
  question: string;
  ask?: string;
  hint?: string;
  why?: string;
  solution: Answer;
  wrong: Answer[];
  allows?: string;
}

export interface Broken {
  kind: "broken";
  line: number;
  source: string;
  message: string;
}

export type Block = Demonstration | Exercise | Broken;

export const isKind = (word: string): word is Kind => Object.hasOwn(FIELDS, word);
export const isExercise = (block: Block): block is Exercise => "question" in block;

class Fault extends Error {}

function split(kind: Kind, source: string): { body: string; fields: [Field, string][] } {
  const allowed: readonly Field[] = FIELDS[kind];
  const body: string[] = [];
  const fields: [Field, string][] = [];
  for (const line of source.split("\n")) {
    const [, name = "", value = ""] = /^([a-z]+):(?!=)(.*)/.exec(line) ?? [];
    const [field, last] = [allowed.find((known) => known === name), fields.at(-1)];
    if (field) fields.push([field, value.trim()]);
    else if (KNOWN.has(name) || (name && (last || kind !== "program"))) {
      throw new Fault(`“${name}” is no field of this kind of block, which has ${allowed.join(", ")}`);
    } else if (!last) body.push(line);
    else if (/^\S/.test(line))
      throw new Fault(`indent the line “${line}” to continue the field “${last[0]}”`);
    else last[1] = `${last[1]} ${line.trim()}`.trim();
  }
  return { body: body.join("\n").trim(), fields };
}

function read(kind: Kind, source: string, line: number): Demonstration | Exercise {
  const { body, fields } = split(kind, source);
  const all = (name: Field) => fields.flatMap(([field, value]) => (field === name ? value : []));
  function one(name: Field): string | undefined {
    const [[value, second], choices] = [all(name), CHOICES[name]];
    if (second !== undefined) throw new Fault(`the field “${name}” is given twice`);
    if (value === undefined || !choices || choices.includes(value)) return value;
    throw new Fault(`the field “${name}” must be one of ${choices.join(", ")}`);
  }

  const claims = fields.flatMap(([field, text]) =>
    field === "holds" || field === "fails" ? { text, holds: field === "holds" } : [],
  );
  const hasClaims = kind === "heap" || kind === "model";
  if (hasClaims && claims.length === 0) throw new Fault("it needs a formula after “holds:” or “fails:”");
  if (!hasClaims && body === "") throw new Fault("it needs a body before its fields");
  if (kind === "model" && body !== "") throw new Fault("it has no body: give a first state after “start:”");
  const subject: Subject = {
    text: body,
    method: (one("method") ?? "auto") as Subject["method"],
    // F would take away the very atoms that a student is to match.
    frame: (one("frame") ?? (kind === "clause" ? "off" : "on")) === "on",
    prune: one("prune") !== "off",
    seconds: SECONDS,
  };
  const isProgram = kind === "program" || one("of") === "program";
  const common = {
    line,
    subject,
    isProgram,
    claims,
    start: toAnswer(kind === "heap" ? body : (one("start") ?? "")),
  };
  if (kind === "example" || kind === "program" || kind === "heap")
    return { ...common, kind, verdict: one("verdict") };

  const [solution, wrong] = [toAnswer(one("solution") ?? ""), all("wrong").map(toAnswer)];
  if (solution.length === 0) throw new Fault("an exercise needs a “solution:”");
  if (kind === "decide" && [solution, ...wrong].some((answer) => !/^(in)?valid$/.test(answer.join()))) {
    throw new Fault("an answer to this kind of exercise is valid or invalid");
  }
  if (kind === "hole" && !withoutComments(body).includes("?")) throw new Fault("it needs a “?” to fill");
  const asked = [
    kind,
    withoutComments(body),
    ...claims.map(({ text, holds }) => `${holds ? "holds" : "fails"} ${text}`),
  ];
  const question = asked.filter(Boolean).join(": ").replace(/\s+/g, " ");
  const [ask, hint, why, allows] = [one("ask"), one("hint"), one("why"), one("allows")];
  return { ...common, kind, question, ask, hint, why, allows, solution, wrong };
}

export function readBlock(kind: Kind, source: string, line: number): Block {
  try {
    return read(kind, source, line);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { kind: "broken", line, source, message: error.message };
  }
}
