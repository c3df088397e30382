/** A leaf of P: its formula, whether that holds, and on demand Cooper's elimination, one variable at a time. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { usePage } from "../../ui/Pager";
import { sentence, shortened } from "../../ui/words";
import { type Elimination, type Path, type Round, type Subject, useView } from "../views";

interface Leaf {
  subject: Subject;
  path: Path;
}

/** `continued` says that the round starts from the formula that the one above it left. */
function RoundItem({ round, continued }: { round: Round; continued: boolean }) {
  const { variable, owner, before, after } = round;
  const [points, pager] = usePage("values", round.points, 8);
  const whose = owner ? `, an existential of ${owner}` : "";
  return (
    <li class="stack tight">
      <p>
        <strong>
          Eliminate <Maths text={variable} />
        </strong>
        {whose}. When does some value of it make {continued ? "that" : "this"} true?
      </p>
      {!continued && (
        <p class="note">
          <Maths text={before} lines />
        </p>
      )}
      <ul class="plain points">
        {points.map(({ value, origin, result }) => (
          <li>
            <span>
              Try <Maths text={`${variable} = ${value}`} /> <span class="small muted">({origin})</span>
            </span>{" "}
            <Maths text={result} />
          </li>
        ))}
      </ul>
      {pager}
      <p class="small muted">
        {points.length === 0 ? "No value does." : "No other value adds anything."} That leaves:
      </p>
      <p class="note">
        <Maths text={after} lines />
      </p>
    </li>
  );
}

function Rounds({ elimination: { rounds, holds, stopped } }: { elimination: Elimination }) {
  const [count, setCount] = useState(1);
  const next = rounds[count];
  return (
    <div class="stack">
      <p class="prose">
        Are there values for which the leaf is false? Cooper's method finds out by removing one variable at a
        time, innermost first. Only a few values need trying: those at or near its bounds.
      </p>
      <ol class="plain stack" aria-live="polite">
        {rounds.slice(0, count).map((round, index) => (
          <RoundItem round={round} continued={rounds[index - 1]?.after === round.before} />
        ))}
      </ol>
      <div class="row">
        {rounds.length > 1 && (
          <button type="button" class="button" onClick={() => setCount(next ? count + 1 : 1)}>
            {next ? <Prose text={`Eliminate \`${next.variable}\``} /> : "Start again"}
          </button>
        )}
        {!next && stopped && <p>The elimination stops here. {sentence(stopped)}</p>}
        {!next && !stopped && (
          <p>
            No variable is left.{" "}
            {holds ? "No such values exist, so the leaf holds." : "Such values exist, so the leaf fails."}
          </p>
        )}
      </div>
    </div>
  );
}

function Cooper({ subject, path }: Leaf) {
  const asked = useView("searches", "explain_elimination", [subject, path]);
  return <Awaited asked={asked}>{(elimination) => <Rounds elimination={elimination} />}</Awaited>;
}

export function CooperFold(leaf: Leaf) {
  return (
    <Fold summary="Cooper's elimination, one variable at a time">
      <Cooper {...leaf} />
    </Fold>
  );
}

export function LeafPanel({ subject, path, formula }: Leaf & { formula: string }) {
  const { value: truth, error } = useView("searches", "explain_truth", [subject, path]);
  const values = truth?.witness.map(({ name, value }) => `\`${name} = ${shortened(value)}\``).join(", ");
  return (
    <section class="stack tight">
      <h4 class="label">It becomes a leaf: a formula about numbers</h4>
      <div class={`note stack tight tone-${truth ? (truth.holds ? "valid" : "invalid") : "plain"}`}>
        <Maths text={formula} lines />
        <p>
          {truth && <strong>{truth.holds ? "This leaf holds" : "This leaf fails"}</strong>}
          {truth && (
            <Prose
              text={
                truth.holds
                  ? " for all values of its variables."
                  : values
                    ? `, for instance when ${values}.`
                    : "."
              }
            />
          )}
          {!truth && (error ? `This leaf is undecided. ${sentence(error)}` : "Deciding this leaf…")}
        </p>
      </div>
      <CooperFold subject={subject} path={path} />
    </section>
  );
}
