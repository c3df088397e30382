/** Detail on demand: what is inside is neither made nor asked for until it is opened. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Props {
  summary: ComponentChildren;
  open?: boolean;
  class?: string;
  children: ComponentChildren;
}

export function Fold({ summary, open: initially = false, class: name, children }: Props) {
  const [open, setOpen] = useState(initially);
  return (
    <details class={name} open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}
