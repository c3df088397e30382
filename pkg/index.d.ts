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
