// Everything that a link, a history entry or a draft restores, and the record in which it is stored.
//
// A record holds only the fields that differ from DEFAULTS. So a field's name, meaning and default
// never change; a new field is added with a default that keeps older records as they were.

const VIEWS = ["explorer", "programs", "course"] as const;
const SOLVERS = ["cooper", "z3", "both"] as const;
const METHODS = ["auto", "translation", "direct"] as const;

/** The longest time limit, so that a stranger's link cannot keep a processor busy for good. */
export const MOST_SECONDS = 600;

export type View = (typeof VIEWS)[number];
export type Solver = (typeof SOLVERS)[number];
export type Method = (typeof METHODS)[number];

export interface Settings {
  readonly text: string;
  readonly view: View;
  /** The compact view for an iframe. */
  readonly embed: boolean;
  readonly solver: Solver;
  readonly method: Method;
  /** The frame rule F. */
  readonly frame: boolean;
  /** The pruning U. */
  readonly prune: boolean;
  /** The time limit for each entailment. */
  readonly seconds: number;
  /** Which entailment of the text is explored, from 0. */
  readonly entailment: number;
  /** The selected step, as the choices that lead to it: decimals, which can pass 2^53. Empty for none. */
  readonly step: readonly string[];
  /** Whether the steps are shown exactly as the paper writes them, and not simplified. */
  readonly exact: boolean;
  /** Proofs by hand: a line for each entailment, with its steps joined by `;`. */
  readonly proof: string;
  /** The name of a lesson of the course, or empty. */
  readonly lesson: string;
  /** The Markdown of a teacher's own lesson, or empty. */
  readonly lessonText: string;
  /** Whether the course shows the marking of a class's answers, to that lesson if there is one. */
  readonly marking: boolean;
}

export const DEFAULTS: Settings = {
  text: "",
  view: "explorer",
  embed: false,
  solver: "cooper",
  method: "auto",
  frame: true,
  prune: true,
  seconds: 10,
  entailment: 0,
  step: [],
  exact: false,
  proof: "",
  lesson: "",
  lessonText: "",
  marking: false,
};

const isText = (value: unknown) => typeof value === "string";
const isSwitch = (value: unknown) => typeof value === "boolean";
const isIndex = (value: unknown) => typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
const isChoice = (value: unknown) => isIndex(value) || (typeof value === "string" && /^\d+$/.test(value));
const isOneOf = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);

const ACCEPTS: Record<keyof Settings, (value: unknown) => boolean> = {
  text: isText,
  view: isOneOf(VIEWS),
  embed: isSwitch,
  solver: isOneOf(SOLVERS),
  method: isOneOf(METHODS),
  frame: isSwitch,
  prune: isSwitch,
  seconds: (value) => typeof value === "number" && value > 0 && value <= MOST_SECONDS,
  entailment: isIndex,
  step: (value) => Array.isArray(value) && value.every(isChoice),
  exact: isSwitch,
  proof: isText,
  lesson: isText,
  lessonText: isText,
  marking: isSwitch,
};

const FIELDS = Object.keys(DEFAULTS) as (keyof Settings)[];

export function toRecord(settings: Settings): Partial<Settings> {
  const differs = (field: keyof Settings) =>
    field === "step" ? settings.step.length > 0 : settings[field] !== DEFAULTS[field];
  return Object.fromEntries(FIELDS.filter(differs).map((field) => [field, settings[field]]));
}

export interface Reading {
  readonly settings: Settings;
  /** The fields that this release does not know, or whose values it does not. */
  readonly ignored: readonly string[];
}

/** Reads a record from anywhere. `undefined` means that it is no record at all. */
export function fromRecord(record: unknown): Reading | undefined {
  if (typeof record !== "object" || record === null || Array.isArray(record)) return undefined;
  const accepted: [string, unknown][] = [];
  const ignored: string[] = [];
  for (const [name, value] of Object.entries(record)) {
    const field = FIELDS.find((known) => known === name);
    if (field && ACCEPTS[field](value)) accepted.push([field, value]);
    else ignored.push(name);
  }
  const settings = { ...DEFAULTS, ...Object.fromEntries(accepted) };
  return { settings: { ...settings, step: settings.step.map(String) }, ignored };
}

/** Whether two settings hold the same writing, whatever their switches and selection. */
export function sameWriting(one: Settings, other: Settings): boolean {
  return one.view === other.view && one.text === other.text && one.lessonText === other.lessonText;
}
