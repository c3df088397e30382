/**
 * Asks a worker a question from a component.
 *
 * Invariant: an answer is returned only for the key that it was asked under, so that a stale answer never
 * stands beside a newer question. `previous` is there for a pane that would rather not blink while paging.
 */

import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "./words";

export interface Asked<Value> {
  value?: Value;
  error?: string;
  /** The answer to the question before, while this one is open. */
  previous?: Value;
  /** While the question is open: gives it up. */
  cancel?: () => void;
  /** After an error: asks again. */
  retry?: () => void;
}

/** Calls `ask` whenever `key` changes, and aborts the call before. An undefined key asks nothing. */
export function useAnswer<Value>(
  key: string | undefined,
  ask: (signal: AbortSignal) => Promise<Value>,
): Asked<Value> {
  const [held, setHeld] = useState<Asked<Value> & { key?: string }>({});
  const [attempt, setAttempt] = useState(0);
  const running = useRef<AbortController>(undefined);
  function retry() {
    setHeld({});
    setAttempt((count) => count + 1);
  }
  useEffect(() => {
    if (key === undefined) return;
    const controller = new AbortController();
    running.current = controller;
    const keep = (asked: Asked<Value>) => controller.signal.aborted || setHeld({ key, ...asked });
    ask(controller.signal).then(
      (value) => keep({ value }),
      (error: unknown) => keep({ error: messageOf(error), retry }),
    );
    return () => controller.abort();
  }, [key, attempt]);
  if (key === undefined) return {};
  if (held.key === key) return held;
  function cancel() {
    running.current?.abort();
    setHeld({ key, error: "you cancelled it", retry });
  }
  return { previous: held.value, cancel };
}
