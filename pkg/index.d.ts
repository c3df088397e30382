export interface Options {
  /** `"auto"`, the default, picks a method that is complete for the entailment, and the faster if both are. */
  method?: "auto" | "translation" | "direct";
  /** Whether to apply the frame rule F. The default is to. */
  frame?: boolean;
  /** Whether the translation applies the pruning U. The default is to. */
  prune?: boolean;
  /** The time limit for each answer, in seconds: 10 by default. */
  timeout?: number;
}

/** The cells from `from` to `to`, both included, each of which holds the fields `value`. */
export interface Run {
  from: string;
  to: string;
  value: string[];
}

/** A state in which the antecedent holds and no succedent does. Numbers are decimal, and of any size. */
export interface Countermodel {
  /** The value of each free variable. */
  store: Record<string, string>;
  /** Disjoint runs, by increasing address. */
  heap: Run[];
}

export type Report = {
  /** Where the entailment starts, or where the error is, from 1. */
  line: number;
  /** The method that was used. After an error there is none. */
  method?: "translation" | "direct";
  /** The microseconds that deciding took, parsing aside. */
  micros: number;
} & (
  | { verdict: "valid" }
  | { verdict: "invalid"; countermodel: Countermodel }
  | { verdict: "unknown"; reason: string }
  | { verdict: "error"; message: string; column: number }
);

/**
 * Decides each entailment of a text, or of the bytes of a file, in order. A bad entailment gets an error report, and so
 * does a text without any. The work is done on the calling thread, so a page should call this in a worker.
 */
export function check(input: string | Uint8Array, options?: Options): Promise<Report[]>;

/** A statement or a condition that a run has passed. */
export interface Step {
  line: number;
  /** Its text, shortened if it is long. */
  code: string;
  /** What it did, for a reader. */
  effect: string;
  /** The state after it. In a very long run the later steps have none. */
  state?: Countermodel;
}

/** Why a triple is invalid. A later release may add kinds. */
export interface Failure {
  kind: "unallocated" | "nil" | "negative" | "leak" | "invariant" | "assertion" | "postcondition";
  /** Where the access, the value or the assertion stands, from 1. */
  line: number;
  column: number;
  message: string;
  /** The invalid entailment, as a text that `check` reads. */
  obligation: string;
  /** The line of the invariant at which the run starts, which may be too weak. Otherwise it starts at the top. */
  after_loop?: number;
  /** The state in which the run starts. It ends in the report's `countermodel`. */
  initial: Countermodel;
  run: Step[];
}

export type Verification =
  Exclude<Report, { verdict: "invalid" }> | (Extract<Report, { verdict: "invalid" }> & { failure: Failure });

/** Verifies each Hoare triple of a text, as `check` decides each entailment. */
export function verify(input: string | Uint8Array, options?: Options): Promise<Verification[]>;
