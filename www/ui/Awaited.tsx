/** Shows an answer once it is there, and until then that it is coming, or why it is not. */

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Prose } from "../math/Maths";
import { Icon } from "./Icon";
import type { Asked } from "./useAnswer";
import { sentence } from "./words";

const PATIENCE_MILLIS = 500;

interface Props<Value> {
  asked: Asked<Value>;
  children: (value: Value) => ComponentChildren;
}

/** Most answers come at once, so this appears late and does not flicker. */
export function Waiting({ onCancel }: { onCancel: (() => void) | undefined }) {
  const [late, setLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), PATIENCE_MILLIS);
    return () => clearTimeout(timer);
  }, []);
  if (!late) return null;
  return (
    <span class="row small muted waiting">
      <Icon name="waiting" /> Working it out…
      <button type="button" class="link" onClick={onCancel}>
        Stop
      </button>
    </span>
  );
}

export function Awaited<Value>({ asked, children }: Props<Value>) {
  if (asked.error !== undefined) {
    return (
      <p class="note tone-unknown">
        This part cannot be shown. <Prose typed text={sentence(asked.error)} />{" "}
        <button type="button" class="link" onClick={asked.retry}>
          Try again
        </button>
      </p>
    );
  }
  const value = asked.value ?? asked.previous;
  return (
    <>
      {asked.value === undefined && <Waiting onCancel={asked.cancel} />}
      {value !== undefined && children(value)}
    </>
  );
}
