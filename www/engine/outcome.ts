// How a request to a worker ends. Its promise always resolves, to one of these.

export type Cause =
  /** The worker outlived its time limit, and was stopped. */
  | "time"
  | "memory"
  /** A panic, a stack overflow or a worker that died. */
  | "crash"
  /** The solver's files could not be fetched or started. */
  | "load"
  /** The worker is well, and turned the input down. */
  | "refused"
  /** This browser cannot run the solver. */
  | "unavailable";

export interface Failed {
  readonly kind: "failed";
  readonly cause: Cause;
  /** Whole sentences, for the user. */
  readonly message: string;
}

export type Outcome<T> =
  { readonly kind: "done"; readonly value: T } | { readonly kind: "cancelled" } | Failed;

export function failed(cause: Cause, message: string): Failed {
  return { kind: "failed", cause, message };
}

/** The message of whatever was thrown. */
export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
