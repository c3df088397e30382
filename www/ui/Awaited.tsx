/** Shows an answer once it is there, and until then that it is coming, or why it is not. */

import type { ComponentChildren } from "preact";
import type { Asked } from "./useAnswer";
import { sentence } from "./words";

interface Props<Value> {
  asked: Asked<Value>;
  children: (value: Value) => ComponentChildren;
}

export function Awaited<Value>({ asked, children }: Props<Value>) {
  if (asked.error !== undefined) {
    return <p class="note tone-unknown">This part cannot be shown. {sentence(asked.error)}</p>;
  }
  const value = asked.value ?? asked.previous;
  return value === undefined ? <p class="muted">Working it out…</p> : children(value);
}
