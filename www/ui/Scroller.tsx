/** A box that scrolls, and is a stop for the keyboard exactly when there is something to scroll. */

import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  class?: string;
  /** One element. */
  children: ComponentChildren;
}

export function Scroller({ label, class: extra = "", children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const observer = new ResizeObserver(() =>
      setOverflows(element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight),
    );
    for (const observed of [element, ...element.children]) observer.observe(observed);
    return () => observer.disconnect();
  }, []);
  const stop = overflows ? ({ tabIndex: 0, role: "group", "aria-label": label } as const) : {};
  return (
    <div ref={box} class={`scroller ${extra}`} {...stop}>
      {children}
    </div>
  );
}
