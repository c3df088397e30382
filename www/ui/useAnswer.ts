/**
 * Asks a worker a question from a component.
 *
 * Invariant: an answer is returned only for the key that it was asked under, so that a stale answer never
 * stands beside a newer question. `previous` is there for a pane that would rather not blink while paging.
 */

import { useEffect, useState } from "preact/hooks";
import { messageOf } from "./words";

export interface Asked<Value> {
  value?: Value;
  error?: string;
  /** The answer to the question before, while this one is open. */
  previous?: Value;
}

/** Calls `ask` whenever `key` changes, and aborts the call before. An undefined key asks nothing. */
export function useAnswer<Value>(
  key: string | undefined,
  ask: (signal: AbortSignal) => Promise<Value>,
): Asked<Value> {
  const [held, setHeld] = useState<Asked<Value> & { key?: string }>({});
  useEffect(() => {
    if (key === undefined) return;
    const controller = new AbortController();
    const keep = (asked: Asked<Value>) => controller.signal.aborted || setHeld({ key, ...asked });
    ask(controller.signal).then(
      (value) => keep({ value }),
      (error: unknown) => keep({ error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [key]);
  if (key === undefined) return {};
  if (held.key === key) return held;
  return held.value === undefined ? {} : { previous: held.value };
}
