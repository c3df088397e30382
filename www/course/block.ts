/** The live blocks of a lesson. Each is a fence that holds a body, and then `field: value` lines. */

import type { Claim, Subject } from "../../pkg/wasm/heapfold";
import { type Answer, HOLE, splitDefinitions, toAnswer, withoutComments } from "./notation.ts";

const SWITCHES = ["method", "frame", "prune"] as const;
const CLAIMS = ["holds", "fails"] as const;
const TEACHING = ["ask", "hint", "solution", "wrong", "why", "points", "withheld"] as const;
const BOUNDED = [...TEACHING, "allows", "entails"] as const;
const PICTURED = [...TEACHING, "yes", "no", "means"] as const;

/** The fields of each kind of block. Links to lessons open for ever, so none is ever taken away. */
const FIELDS = {
  example: ["verdict", ...SWITCHES],
  program: ["verdict"],
  heap: CLAIMS,
  decide: [...TEACHING, "of"],
  model: [...TEACHING, ...CLAIMS, "start"],
  countermodel: [...TEACHING, "start"],
  clause: [...TEACHING, "frame", "prune"],
  hole: [...BOUNDED, "pure"],
  frame: [...TEACHING, "entails"],
  precondition: [...TEACHING, "allows"],
  postcondition: [...TEACHING, "entails"],
  invariant: TEACHING,
  outline: BOUNDED,
  describe: PICTURED,
  define: PICTURED,
  refute: TEACHING,
  prove: TEACHING,
} as const;

type Kind = keyof typeof FIELDS;
export type Field = (typeof FIELDS)[Kind][number];

const PROGRAMS: readonly Kind[] = ["program", "precondition", "postcondition", "invariant", "outline"];
const WITH_HOLES: readonly Kind[] = [...PROGRAMS.slice(1), "hole", "frame", "define"];

const CHOICES: Partial<Record<Field, readonly string[]>> = {
  verdict: ["valid", "invalid", "unknown"],
  method: ["auto", "translation", "direct"],
  frame: ["on", "off"],
  prune: ["on", "off"],
  of: ["entailment", "program"],
  pure: ["on", "off"],
};

const KNOWN: ReadonlySet<string> = new Set(Object.values(FIELDS).flat());

/** The time limit for one example or answer. */
export const SECONDS = 10;

/** A field, and the first and the last line of the lesson on which it stands. */
export interface Entry {
  name: Field;
  value: string;
  line: number;
  last: number;
}

interface Common {
  /** The line of the lesson on which the fence opens, from 1. */
  line: number;
  /** The last line of the body. */
  bodyEnd: number;
  fields: Entry[];
  /** The body, and how to decide it. Of a state only the definitions are here. */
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

export interface Picture {
  /** A letter. */
  name: string;
  state: Answer;
  fits: boolean;
}

export interface Exercise extends Common {
  kind: Exclude<Kind, Demonstration["kind"]>;
  /** What is asked, which names the exercise in saved progress whatever prose surrounds it. */
  question: string;
  points: number;
  pictures: Picture[];
  ask?: string;
  hint?: string;
  why?: string;
  /** Empty in the students' copy of a homework sheet. */
  solution: Answer;
  wrong: Answer[];
  allows?: string;
  entails?: string;
  means?: string;
  /** Whether each hole takes a pure formula. */
  isPure: boolean;
  /** Whether the teacher's copy has a check that this one lacks. */
  isWithheld: boolean;
}

export interface Broken {
  kind: "broken";
  /** Where the mistake is. */
  line: number;
  source: string;
  message: string;
}

export type Block = Demonstration | Exercise | Broken;

export const KINDS = Object.keys(FIELDS) as Kind[];
export const isKind = (word: string): word is Kind => Object.hasOwn(FIELDS, word);
export const isExercise = (block: Block): block is Exercise => "question" in block;

class Fault extends Error {
  readonly line: number | undefined;
  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

function split(kind: Kind, source: string, fence: number): { body: string[]; fields: Entry[] } {
  const allowed: readonly Field[] = FIELDS[kind];
  const body: string[] = [];
  const fields: Entry[] = [];
  for (const [at, text] of source.replace(/\n$/, "").split("\n").entries()) {
    const [, name = "", value = ""] = /^([a-z]+):(?![=:])(.*)/.exec(text) ?? [];
    const [field, last, line] = [allowed.find((known) => known === name), fields.at(-1), fence + 1 + at];
    if (field) fields.push({ name: field, value: value.trim(), line, last: line });
    else if (KNOWN.has(name) || (name && (last || !PROGRAMS.includes(kind)))) {
      const listed = allowed.filter((known) => known !== "withheld").join(", ");
      throw new Fault(`“${name}” is no field of this kind of block, which has ${listed}`, line);
    } else if (!last) body.push(text);
    else if (/^\S/.test(text))
      throw new Fault(`indent the line “${text}” to continue the field “${last.name}”`, line);
    else Object.assign(last, { value: `${last.value} ${text.trim()}`.trim(), last: line });
  }
  return { body, fields };
}

const entriesOf = (fields: Entry[], ...names: Field[]) => fields.filter(({ name }) => names.includes(name));

function only(fields: Entry[], name: Field): string | undefined {
  const [[first, second], choices] = [entriesOf(fields, name), CHOICES[name]];
  if (second) throw new Fault(`the field “${name}” is given twice`, second.line);
  if (!first || !choices || choices.includes(first.value)) return first?.value;
  throw new Fault(`the field “${name}” must be one of ${choices.join(", ")}`, first.line);
}

function readExercise(kind: Exercise["kind"], common: Common, isHomework: boolean): Exercise {
  const { fields, claims, subject } = common;
  const one = (name: Field) => only(fields, name);
  const body = withoutComments(subject.text);
  const solution = toAnswer(one("solution") ?? "");
  if (solution.length === 0 && !isHomework) throw new Fault("an exercise needs a “solution:”");
  const stray = entriesOf(fields, "solution", "wrong").find(({ value }) => !/^(in)?valid[\s;]*$/.test(value));
  if (kind === "decide" && stray) {
    throw new Fault("an answer to this kind of exercise is valid or invalid", stray.line);
  }
  if (WITH_HOLES.includes(kind) && !HOLE.test(body)) throw new Fault("it needs a “?” to fill");
  const points = one("points") ?? "1";
  if (!/^\d{1,3}(\.\d{1,2})?$/.test(points)) {
    throw new Fault(
      "the points are a number below 1,000, such as 2 or 0.5",
      entriesOf(fields, "points")[0]?.line,
    );
  }
  const pictures = entriesOf(fields, "yes", "no").map(({ name, value }, at) => ({
    name: String.fromCharCode(65 + at),
    state: toAnswer(value),
    fits: name === "yes",
  }));
  if ((kind === "describe" || kind === "define") && new Set(pictures.map(({ fits }) => fits)).size < 2) {
    throw new Fault("it needs a state after “yes:” and one after “no:”, or true or false would answer it");
  }
  if (pictures.length > 26) throw new Fault("it is past the limit of 26 pictures");
  const asked = [
    kind,
    body,
    ...claims.map(({ text, holds }) => `${holds ? "holds" : "fails"} ${text}`),
    ...pictures.map(({ state, fits }) => `${fits ? "yes" : "no"} ${state.join("; ")}`),
  ];
  return {
    ...{ ...common, kind, solution, pictures, points: Number(points) },
    ...{ ask: one("ask"), hint: one("hint"), why: one("why"), isWithheld: one("withheld") !== undefined },
    ...{ allows: one("allows"), entails: one("entails"), means: one("means"), isPure: one("pure") === "on" },
    question: asked.filter(Boolean).join(": ").replace(/\s+/g, " "),
    wrong: entriesOf(fields, "wrong").map(({ value }) => toAnswer(value)),
  };
}

function read(kind: Kind, source: string, line: number, isHomework: boolean): Demonstration | Exercise {
  const { body: lines, fields } = split(kind, source, line);
  const one = (name: Field) => only(fields, name);
  const body = lines.join("\n").trim();
  const [definitions, rest] = splitDefinitions(withoutComments(body));
  const claims = entriesOf(fields, ...CLAIMS).map(({ name, value }) => ({
    text: value,
    holds: name === "holds",
  }));
  const hasClaims = kind === "heap" || kind === "model";
  if (hasClaims && claims.length === 0) throw new Fault("it needs a formula after “holds:” or “fails:”");
  if (!hasClaims && kind !== "describe" && body === "") throw new Fault("it needs a body before its fields");
  if (kind === "model" && rest !== "") throw new Fault("it has no body: give a first state after “start:”");
  if ((kind === "describe" || kind === "define") && rest !== "") {
    throw new Fault("its body holds definitions alone, such as “pred p(x) = …;”");
  }
  const subject: Subject = {
    text: kind === "heap" ? definitions : body,
    method: (one("method") ?? "auto") as Subject["method"],
    // F would take away the very atoms that a student is to match.
    frame: (one("frame") ?? (kind === "clause" ? "off" : "on")) === "on",
    prune: one("prune") !== "off",
    seconds: SECONDS,
  };
  const common = {
    ...{ line, fields, subject, claims, bodyEnd: line + lines.length },
    isProgram: PROGRAMS.includes(kind) || one("of") === "program",
    start: toAnswer(kind === "heap" ? rest : (one("start") ?? "")),
  };
  if (kind === "example" || kind === "program" || kind === "heap")
    return { ...common, kind, verdict: one("verdict") };
  return readExercise(kind, common, isHomework);
}

/** In the students' copy of a homework sheet, an exercise needs no solution. */
export function readBlock(kind: Kind, source: string, line: number, isHomework: boolean): Block {
  try {
    return read(kind, source, line, isHomework);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { kind: "broken", line: error.line ?? line, source, message: error.message };
  }
}
