/** The proof outline: the program, with what is known and what has to be shown between its lines. */

import type { ComponentChildren } from "preact";
import type { CallCase, Sides } from "../explorer/views";
import { Maths, Prose, typeset } from "../math/Maths";
import { Icon } from "../ui/Icon";
import { counted, grouped, sentence } from "../ui/words";
import type { Row, RowOf } from "./rows";

/** Of a state with more cases than this, the outline shows one fewer, and says how many follow. */
const MOST_CASES = 4;
const LONGEST_TEXT = 400;

const clipped = (text: string) =>
  text.length > LONGEST_TEXT ? `${[...text.slice(0, LONGEST_TEXT)].slice(0, -1).join("")}…` : text;

/** An obligation's cases as a text for the explorer, one entailment for each. */
export function entailmentsOf(heading: string, cases: readonly Sides[], count = cases.length): string {
  const part = count > cases.length ? ` (${cases.length} of its ${grouped(count)} cases)` : "";
  const lines = cases.map(({ left, right }) => `${left} ⊢ ${right}`);
  return [`// ${heading.replaceAll("`", "")}${part}`, ...lines].join("\n");
}

function State({ row, chosen, onChoose }: { row: RowOf<"state">; chosen: boolean; onChoose: () => void }) {
  const shown = row.cases.slice(0, row.count > MOST_CASES ? MOST_CASES - 1 : MOST_CASES);
  return (
    <button type="button" class="outline-state" aria-pressed={chosen} onClick={onChoose}>
      {row.count === 0 && (
        <span class="outline-case">
          <span class="math">false</span> <span class="small muted">No run gets here.</span>
        </span>
      )}
      {shown.map(({ formula: { text } }) => (
        <span class="outline-case">
          <span class="math">{typeset(clipped(text))}</span>
        </span>
      ))}
      {row.count > shown.length && (
        <span class="outline-case small muted">{counted(row.count - shown.length, "more case")}</span>
      )}
    </button>
  );
}

function Handover({ taken, frame, returned, values }: CallCase) {
  const chosen = values.map(({ name, value }) => `${name} := ${value}`).join(", ");
  return (
    <span class="outline-handover">
      <span class="small muted">takes</span>{" "}
      <span>
        <span class="math outline-taken">{typeset(clipped(taken.text))}</span>{" "}
        {chosen && (
          <span class="muted">
            <span class="small">with its names chosen as</span>{" "}
            <span class="math">{typeset(clipped(chosen))}</span>
          </span>
        )}
      </span>{" "}
      <span class="small muted">frame</span>{" "}
      <span>
        <span class="math outline-frame">{typeset(clipped(frame.text))}</span>{" "}
        <span class="small muted">{frame.text === "emp" ? "nothing is left over" : "is left as it is"}</span>
      </span>{" "}
      <span class="small muted">gives back</span>{" "}
      <span>
        <span class="math outline-taken">{typeset(clipped(returned.text))}</span>
      </span>
    </span>
  );
}

function Call({ row, onChoose }: { row: RowOf<"call">; onChoose: () => void }) {
  const shown = row.cases.slice(0, row.count > MOST_CASES ? MOST_CASES - 1 : MOST_CASES);
  return (
    <button type="button" class="outline-call" title="Draw the frame" onClick={onChoose}>
      {shown.map((one) => (
        <Handover {...one} />
      ))}
      {row.count > shown.length && (
        <span class="small muted">{counted(row.count - shown.length, "more case")}</span>
      )}
    </button>
  );
}

function Obligation({ row, onExplore }: { row: RowOf<"obligation">; onExplore: (text: string) => void }) {
  const { line, claim, verdict, count, cases } = row;
  const right = cases[0]?.right ?? "";
  const isTrivial = /^(.{1,200}) = \1$/.test(right);
  const isWorthShowing = verdict !== "valid" || (!isTrivial && cases.every((sides) => sides.right === right));
  const heading = { valid: "Shown", invalid: "Not so", unknown: "Open" }[verdict];
  return (
    <div class={`outline-obligation tone-${verdict}`}>
      <Icon name={verdict} />
      <span>
        <span class="unseen">{heading}: </span>
        <button
          type="button"
          class="link"
          title="Open in the explorer"
          onClick={() => onExplore(entailmentsOf(`Line ${line}: ${claim}`, cases, count))}
        >
          <Prose typed text={sentence(claim).slice(0, -1) + (verdict === "valid" ? "" : "?")} />
        </button>{" "}
        {count > 1 && verdict === "valid" && <span class="tag">{counted(count, "case")}</span>}{" "}
        {isWorthShowing && <Maths class="muted" text={`⊢ ${clipped(right)}`} />}
      </span>
    </div>
  );
}

interface Props {
  rows: readonly Row[];
  /** The number of the state whose memory is drawn. */
  chosen: number;
  onChoose: (place: number) => void;
  onExplore: (text: string) => void;
  /** What stands under the chosen state. */
  children?: ComponentChildren;
}

export function Outline({ rows, chosen, onChoose, onExplore, children }: Props) {
  return (
    <ol class="plain outline" aria-label="Proof outline">
      {rows.map((row) => (
        <li style={{ "--indent": Math.min(row.indent, 12) }}>
          <span class="outline-number">{row.kind === "code" && row.line}</span>
          {row.kind === "code" && <code class="outline-code">{clipped(row.text)}</code>}
          {row.kind === "state" && (
            <State row={row} chosen={row.place === chosen} onChoose={() => onChoose(row.place)} />
          )}
          {row.kind === "call" && <Call row={row} onChoose={() => onChoose(row.place)} />}
          {row.kind === "obligation" && <Obligation row={row} onExplore={onExplore} />}
          {row.kind === "state" && row.place === chosen && children}
        </li>
      ))}
    </ol>
  );
}
