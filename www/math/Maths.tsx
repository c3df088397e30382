/** Printed mathematics, typeset: names in italics, the rest upright. Text stays text. */

import { useState } from "preact/hooks";
import { grouped } from "../ui/words";
import { pieces } from "./pieces";
import "./math.css";

/** How many characters are set at first, and how many more at each request. */
const AT_FIRST = 700;
const AT_A_TIME = 7000;

/** The pieces alone, for a place that sets the type and bounds the length itself. */
export function typeset(text: string) {
  return pieces(text).map(({ kind, text }) => {
    if (kind === "upright") return text;
    return kind === "name" ? <var>{text}</var> : <sub>{text}</sub>;
  });
}

/** A formula. A very long one shows its start, and a button for the rest. */
export function Maths({ text, class: extra = "" }: { text: string; class?: string }) {
  const [limit, setLimit] = useState(AT_FIRST);
  const hidden = text.length - limit;
  return (
    <span class={`math ${extra}`}>
      {typeset(hidden > 0 ? text.slice(0, limit).replace(/[\ud800-\udbff]$/, "") : text)}
      {hidden > 0 && (
        <button type="button" class="link math-more" onClick={() => setLimit(limit + AT_A_TIME)}>
          … {grouped(hidden)} more characters
        </button>
      )}
    </span>
  );
}

/** A sentence in which mathematics stands between backquotes. */
export function Prose({ text }: { text: string }) {
  return <>{text.split("`").map((part, index) => (index % 2 ? <Maths text={part} /> : part))}</>;
}
