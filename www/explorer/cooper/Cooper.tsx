/** Cooper's elimination of a leaf, revealed one variable at a time. */

import { useState } from "preact/hooks";
import { Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { grouped, sentence } from "../../ui/words";
import {
  type CooperEnd,
  type CooperRound,
  type Elimination,
  type Path,
  type Subject,
  useView,
} from "../views";
import { Line } from "./Line";
import "./cooper.css";

/** How many rounds show at first: the negation, and the first variable. */
const AT_FIRST = 2;

function title({ variable, lines }: CooperRound): string {
  if (variable !== undefined) return `Eliminate \`${variable}\``;
  if (lines[0]?.step.kind === "leaf") return "Ask when the leaf fails";
  return lines[0]?.step.kind === "pick" ? "Simplify a part" : "Simplify what is left";
}

function Ending({ end }: { end: CooperEnd }) {
  if (end.kind === "decided") {
    return (
      <p class={`note tone-${end.holds ? "valid" : "invalid"}`}>
        No variable is left. {end.holds ? "No such values exist" : "Such values exist"}, so{" "}
        <strong>the leaf {end.holds ? "holds" : "fails"}</strong>.
      </p>
    );
  }
  const why =
    end.kind === "tooManyPoints"
      ? `That makes ${grouped(end.count)} test points, too many to write out.`
      : end.kind === "tooLong"
        ? "The formulas are too long to write out."
        : sentence(end.reason);
  return <p class="note tone-unknown">{why} The steps end here; the verdict does not depend on them.</p>;
}

function Rounds({ elimination: { rounds, end } }: { elimination: Elimination }) {
  const [count, setCount] = useState(AT_FIRST);
  const next = rounds[count];
  return (
    <div class="cooper stack">
      <p class="prose">
        <Prose text="Are there values for which the leaf is false? Cooper's method replaces each `∃` by a few values to try, since the least value that works lies just above a lower bound." />
      </p>
      <div class="stack" aria-live="polite">
        {rounds.slice(0, count).map((round) => (
          <div class="stack tight">
            <p class="cooper-round">
              <Prose text={title(round)} />
            </p>
            <ol class="plain cooper-lines">
              {round.lines.map((line) => (
                <Line line={line} round={round} />
              ))}
            </ol>
          </div>
        ))}
        {!next && <Ending end={end} />}
      </div>
      {rounds.length > AT_FIRST && (
        <div class="row">
          <button type="button" class="button" onClick={() => setCount(next ? count + 1 : AT_FIRST)}>
            <span>{next ? <Prose text={title(next)} /> : "Start again"}</span>
          </button>
          {next && <span class="small muted">{grouped(rounds.length - count)} more to go</span>}
        </div>
      )}
    </div>
  );
}

export function Cooper({ subject, path }: { subject: Subject; path: Path }) {
  const asked = useView("searches", "cooper_steps", [subject, path]);
  return <Awaited asked={asked}>{(elimination) => <Rounds elimination={elimination} />}</Awaited>;
}
