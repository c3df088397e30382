// What a supervisor and its worker say to each other: first the compiled module, then one request at
// a time. The worker answers each message with exactly one reply, but for `STOP`, which hurries the reply that is due.

import { describe, type Failed, failed, type Outcome } from "./outcome.ts";

export interface Reply<Value> {
  readonly outcome: Outcome<Value>;
  /** The worker must not be used again. */
  readonly spent?: boolean;
}

/** Thrown at a start that this browser can never make. Its message is for the user. */
export class Unavailable extends Error {}

export const STOP = "stop";

type Handler<Request, Value> = (request: Request, stop: AbortSignal) => Reply<Value> | Promise<Reply<Value>>;

/** The worker's side. `start` takes the module and gives the handler of requests. */
export function serve<Request, Value>(
  start: (module: WebAssembly.Module) => Promise<Handler<Request, Value>>,
): void {
  let handle: Handler<Request, Value> | undefined;
  const stop = new AbortController();
  self.onmessage = async ({ data }) => {
    if (data === STOP) return stop.abort();
    try {
      if (handle) return self.postMessage(await handle(data, stop.signal));
      handle = await start(data);
      self.postMessage({ outcome: { kind: "done", value: undefined } } satisfies Reply<undefined>);
    } catch (error) {
      const outcome = handle ? crashed(describe(error)) : notStarted(error);
      self.postMessage({ outcome, spent: true } satisfies Reply<never>);
    }
  };
}

export function crashed(detail: string): Failed {
  return failed("crash", `The solver crashed (${detail}). Your text is kept, and the solver restarts.`);
}

export function notStarted(error: unknown): Failed {
  if (error instanceof Unavailable) return failed("unavailable", error.message);
  return failed(
    "load",
    `The solver could not be loaded (${describe(error)}). Check the connection, and reload.`,
  );
}
