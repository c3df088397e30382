/** The top of a view: its editor and answer, and beside them (on a phone, below) examples and syntax help. */

import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { Scroller } from "../ui/Scroller";
import type { Shelf } from "./examples";
import { Gallery } from "./Gallery";
import "./explorer.css";

interface Props {
  title: string;
  /** One line that says what to do. */
  lead: ComponentChildren;
  shelves: readonly Shelf[];
  text: string;
  onPick: (text: string) => void;
  help: ComponentChildren;
  children: ComponentChildren;
}

const PANELS = ["Examples", "Syntax"] as const;
const isNarrow = () => matchMedia("(max-width: 900px)").matches;

export function Workbench({ title, lead, shelves, text, onPick, help, children }: Props) {
  const [panel, setPanel] = useState<(typeof PANELS)[number] | undefined>(
    isNarrow() ? undefined : "Examples",
  );
  const [wide, setWide] = useState(false);
  const widen = useRef<HTMLButtonElement>(null);
  function pick(picked: string) {
    onPick(picked);
    setWide(false);
    if (wide) scrollTo({ top: 0 });
    if (!isNarrow()) return;
    setPanel(undefined);
    document.querySelector<HTMLElement>(".workbench-switch button")?.focus();
  }
  return (
    <div class={`workbench ${panel ? (wide ? "with-wide-panel" : "with-panel") : ""}`}>
      <div class="workbench-title">
        <h1>{title}</h1>
        <p class="muted">{lead}</p>
      </div>
      <div class="workbench-main stack">{children}</div>
      <div class="workbench-switch row">
        {PANELS.map((name) => (
          <button
            type="button"
            class="button"
            aria-expanded={panel === name}
            onClick={() => setPanel(panel === name ? undefined : name)}
          >
            {name}
          </button>
        ))}
      </div>
      {panel && (
        <section class="workbench-panel card" aria-label={panel}>
          <h2 class="unseen">{panel}</h2>
          <button type="button" class="button skip" onClick={() => widen.current?.focus()}>
            Skip this panel
          </button>
          <Scroller key={panel} label={`${panel}, scrolling`}>
            <div>{panel === "Syntax" ? help : <Gallery shelves={shelves} text={text} onPick={pick} />}</div>
          </Scroller>
          <button ref={widen} type="button" class="link small workbench-widen" onClick={() => setWide(!wide)}>
            {wide
              ? "Show fewer"
              : panel === "Syntax"
                ? "Show all of the syntax"
                : `Show all ${shelves.flatMap(({ examples }) => examples).length} examples`}
          </button>
        </section>
      )}
    </div>
  );
}
