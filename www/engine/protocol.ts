// What a supervisor and its worker say to each other: first the compiled module, then one request at
// a time. The worker answers each message with exactly one reply.

import { describe, type Failed, failed, type Outcome } from "./outcome.ts";

export interface Reply<Value> {
  readonly outcome: Outcome<Value>;
  /** The worker must not be used again. */
  readonly spent?: boolean;
}

type Handler<Request, Value> = (request: Request) => Reply<Value> | Promise<Reply<Value>>;

/** The worker's side. `start` takes the module and gives the handler of requests. */
export function serve<Request, Value>(
  start: (module: WebAssembly.Module) => Promise<Handler<Request, Value>>,
): void {
  let handle: Handler<Request, Value> | undefined;
  self.onmessage = async ({ data }) => {
    try {
      if (handle) return self.postMessage(await handle(data));
      handle = await start(data);
      self.postMessage({ outcome: { kind: "done", value: undefined } } satisfies Reply<undefined>);
    } catch (error) {
      const outcome = handle ? crashed(describe(error)) : notLoaded(describe(error));
      self.postMessage({ outcome, spent: true } satisfies Reply<never>);
    }
  };
}

export function crashed(detail: string): Failed {
  return failed("crash", `The solver crashed (${detail}). Your text is kept, and the solver restarts.`);
}

export function notLoaded(detail: string): Failed {
  return failed("load", `The solver could not be loaded (${detail}). Check the connection, and reload.`);
}
