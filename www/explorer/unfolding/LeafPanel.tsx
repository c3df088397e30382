/** A leaf of P: its formula, and whether that holds. */

import { Maths, Prose } from "../../math/Maths";
import { sentence, shortened } from "../../ui/words";
import { useView } from "../views";
import { CooperFold, type Leaf } from "./CooperFold";

interface Props extends Leaf {
  formula: string;
  /** Whether the formula leaves out facts of a succedent that the left side has too. */
  omitsGiven: boolean;
}

export function LeafPanel({ subject, path, formula, omitsGiven }: Props) {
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
      {omitsGiven && (
        <p class="small muted">
          <Prose text="A fact that stands before the `⇒` is not repeated after it." />
        </p>
      )}
      <CooperFold subject={subject} path={path} />
    </section>
  );
}
