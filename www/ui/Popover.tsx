/** A button with a small panel under it, which Escape closes, as does a click or the focus going elsewhere. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  class: string;
  children: (close: () => void) => ComponentChildren;
}

export function Popover({ label, class: look, children }: Props) {
  // Each press makes the panel anew, so that Share copies the present link every time.
  const [presses, setPresses] = useState(0);
  const whole = useRef<HTMLDivElement>(null);
  function close() {
    setPresses(0);
    whole.current?.querySelector("button")?.focus();
  }
  useLayoutEffect(() => {
    if (presses === 0) return;
    const listening = new AbortController();
    const { signal } = listening;
    const leave = ({ target }: Event) => whole.current?.contains(target as Node) || setPresses(0);
    for (const type of ["pointerdown", "focusin", "hashchange", "popstate"]) {
      addEventListener(type, (event) => (event.target === window ? setPresses(0) : leave(event)), { signal });
    }
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), { signal });
    return () => listening.abort();
  }, [presses]);
  return (
    <div ref={whole}>
      <button type="button" class={look} aria-expanded={presses > 0} onClick={() => setPresses(presses + 1)}>
        {label}
      </button>
      {presses > 0 && (
        <div key={presses} class="popover card stack">
          {children(close)}
        </div>
      )}
    </div>
  );
}
