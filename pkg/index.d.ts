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
  /** The elements of each free sequence variable, if there are any. These variables are not in the store. */
  sequences?: Record<string, string[]>;
  /** The text of an instance for each assertion variable, if there are any. */
  assertions?: Record<string, string>;
}

export type Report = {
  /** Where the entailment starts, or where the error is, from 1. */
  line: number;
  /** The method that was used: `"inductive"` with predicates, and `"general"` for other connectives. After an error there is none. */
  method?: "translation" | "direct" | "general" | "inductive";
  /** How the text was read, wherever its writer could have meant something else. */
  notes?: string[];
  /** The microseconds that deciding took, parsing aside. */
  micros: number;
} & (
  | {
      verdict: "valid";
      /** Whether the kernel has confirmed the proof. It has not if the time ran out first, after a complete method. */
      checked: boolean;
    }
  | {
      verdict: "invalid";
      countermodel: Countermodel;
      /** For an equivalence, the direction that the countermodel refutes. */
      direction?: "left-to-right" | "right-to-left";
    }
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
  kind:
    | "unallocated"
    | "nil"
    | "negative"
    | "leak"
    | "invariant"
    | "assertion"
    | "postcondition"
    | "precondition";
  /** Where the access, the value or the assertion stands, from 1. */
  line: number;
  column: number;
  message: string;
  /** The invalid entailment, as a text that `check` reads. */
  obligation: string;
  /** The line of the invariant at which the run starts, which may be too weak. */
  after_loop?: number;
  /** The line of the call in whose `ensures` it starts. With neither, it starts in the precondition. */
  after_call?: number;
  /** The state in which the run starts. It ends in the report's `countermodel`. */
  initial: Countermodel;
  run: Step[];
}

export type Verification =
  Exclude<Report, { verdict: "invalid" }> | (Extract<Report, { verdict: "invalid" }> & { failure: Failure });

/** Verifies each Hoare triple of a text, as `check` decides each entailment. */
export function verify(input: string | Uint8Array, options?: Options): Promise<Verification[]>;
