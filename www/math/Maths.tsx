/** Printed mathematics, typeset: names in italics, the rest upright. Text stays text. */

import { useState } from "preact/hooks";
import { grouped } from "../ui/words";
import { phrases, pieces } from "./pieces";
import "./math.css";

/** How many characters are set at first, and how many more at each request. */
const AT_FIRST = 700;
const AT_A_TIME = 3000;

/** A phrase of at most this many characters stays on one line, and so may a formula that asks for lines. */
const SHORT_PHRASE = 30;
const SHORT_FORMULA = 42;

function setPieces(text: string) {
  return pieces(text).map(({ kind, text }) => {
    if (kind === "upright") return text;
    return kind === "name" ? <var>{text}</var> : <sub>{text}</sub>;
  });
}

/** A connective has more room than a comparison, so that the eye finds the parts that it joins. */
export function Connective({ sign }: { sign: string }) {
  return (
    <>
      {" "}
      <span class="connective">{sign} </span>
    </>
  );
}

/** The formula alone, for a place that sets the type and bounds the length itself. */
export function typeset(formula: string, lines = false) {
  return phrases(formula).map(({ text, after, depth }) => (
    <>
      {lines && depth === 0 && (after === "⇒" || after === "∨") && <br />}
      {after === "," ? ", " : after && <Connective sign={after} />}
      {text.length <= SHORT_PHRASE && text.includes(" ") ? (
        <span class="phrase">{setPieces(text)}</span>
      ) : (
        setPieces(text)
      )}
    </>
  ));
}

interface Props {
  text: string;
  class?: string;
  /** Whether a long formula starts a line at each outermost `⇒` and `∨`. */
  lines?: boolean;
}

/** A formula. A very long one shows its start, and a button for the rest. */
export function Maths({ text, class: extra = "", lines = false }: Props) {
  const [limit, setLimit] = useState(AT_FIRST);
  const hidden = text.length - limit;
  const shown = hidden > 0 ? text.slice(0, limit).replace(/[\ud800-\udbff]$/, "") : text;
  return (
    <span class={`math ${extra}`}>
      {typeset(shown, lines && text.length > SHORT_FORMULA)}
      {hidden > 0 && (
        <button type="button" class="link math-more" onClick={() => setLimit(limit + AT_A_TIME)}>
          … {grouped(hidden)} more characters
        </button>
      )}
    </span>
  );
}

/** A sentence in which mathematics stands between backquotes. If it is `typed`, that is set as in the editor. */
export function Prose({ text, typed = false }: { text: string; typed?: boolean }) {
  const quoted = (part: string) => (typed ? <code>{part}</code> : <Maths text={part} />);
  return <>{text.split("`").map((part, index) => (index % 2 ? quoted(part) : part))}</>;
}
