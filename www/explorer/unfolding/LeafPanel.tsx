/** A leaf of P: its formula, whether that holds, and on demand Cooper's elimination, one variable at a time. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { usePage } from "../../ui/Pager";
import { sentence } from "../../ui/words";
import { type Elimination, type Path, type Round, type Subject, useView } from "../views";

interface Leaf {
  subject: Subject;
  path: Path;
}

function RoundItem({ round }: { round: Round }) {
  const [points, pager] = usePage("values", round.points, 8);
  return (
    <li class="stack tight">
      <p>
        <strong>
          Eliminate <Maths text={round.variable} />.
        </strong>{" "}
        {round.owner
          ? `It is an existential of ${round.owner}: is there a value for it`
          : "Is there a value for it"}{" "}
        that makes this true?
      </p>
      <p class="note">
        <Maths text={round.before} />
      </p>
      {points.length > 0 && (
        <ul class="points">
          {points.map(({ value, origin, result }) => (
            <li>
              <Maths text={`${round.variable} = ${value}`} /> <Prose text={`(${origin}) gives `} />
              <Maths text={result} />
            </li>
          ))}
        </ul>
      )}
      {pager}
      <p>
        {round.points.length === 0
          ? "No value does, which leaves "
          : "No other value adds anything, which leaves "}
        <Maths text={round.after} />.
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
        The leaf fails if some values make its left side true and its right side false. Cooper's method
        answers that by removing one variable at a time, innermost first. Only a few values need trying: those
        at or near its bounds.
      </p>
      <ol class="plain stack" aria-live="polite">
        {rounds.slice(0, count).map((round) => (
          <RoundItem round={round} />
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
  const values = truth?.witness.map(({ name, value }) => `\`${name} = ${value}\``).join(", ");
  return (
    <section class="stack tight">
      <h4 class="label">It becomes a leaf: a formula about numbers</h4>
      <div class={`note stack tight tone-${truth ? (truth.holds ? "valid" : "invalid") : "plain"}`}>
        <Maths text={formula} />
        <p>
          {truth && <strong>{truth.holds ? "This leaf holds" : "This leaf fails"}</strong>}
          {truth && (
            <Prose
              text={truth.holds ? " for all values of its variables." : values ? ` for ${values}.` : "."}
            />
          )}
          {!truth && (error ? `This leaf is undecided. ${sentence(error)}` : "Deciding this leaf…")}
        </p>
      </div>
      <CooperFold subject={subject} path={path} />
    </section>
  );
}
