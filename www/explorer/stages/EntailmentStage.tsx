/** The entailment as it was read, and the size condition on each array that it concerns. */

import { Maths, Prose } from "../../math/Maths";
import { Pager, usePage } from "../../ui/Pager";
import type { Overview, Sequent } from "../views";

/** Why the entailment is outside the size condition, naming the first array that is the cause. */
export function sizeComplaint({ sizes }: Overview): string {
  const cause = sizes.find((size) => size.depends);
  return `The size of \`${cause?.array}\` depends on the existential \`${cause?.depends}\`, which the size condition forbids.`;
}

export function oneLine({ left, right }: Sequent): string {
  return `${left.join(" ∨ ") || "false"} ⊢ ${right.map(({ text }) => text).join(" ∨ ") || "false"}`;
}

/** Moves among the disjuncts of the left side, each of which is checked on its own. */
export function DisjunctPager({
  at,
  count,
  onMove,
}: {
  at: number;
  count: number;
  onMove: (at: number) => void;
}) {
  return (
    <Pager
      noun="the left side's disjunct"
      from={at}
      shown={1}
      size={1}
      more={at + 1 < count}
      total={count}
      onMove={onMove}
    />
  );
}

/** A line for each symbolic heap, each with the sign that comes before it. */
export function SequentLines({ sequent: { left, right } }: { sequent: Sequent }) {
  const lines = [
    ...left.map((text, index) => ({ text, sign: index ? "∨" : "", label: "left" })),
    ...(right.length ? right : [{ text: "false", label: "right" }]).map((line, index) => ({
      ...line,
      sign: index ? "∨" : "⊢",
    })),
  ];
  const [shown, pager] = usePage("lines", lines, 12);
  return (
    <div class="stack tight">
      <div class="sequent">
        {shown.map(({ label, sign, text }) => (
          <>
            <span class="small muted">{label}</span>
            <Maths text={sign} class="display" />
            <Maths text={text} class="display" />
          </>
        ))}
      </div>
      {pager}
    </div>
  );
}

export function EntailmentStage({ overview }: { overview: Overview }) {
  const [sizes, pager] = usePage("arrays", overview.sizes, 12);
  const [notes, notePager] = usePage("notes", overview.notes, 6);
  return (
    <>
      <h3>The entailment, as it was read</h3>
      <p class="prose">
        The left side is the <em>antecedent</em>, and each alternative on the right is a <em>succedent</em>.
        The entailment is valid if all values and all memory that fit the antecedent fit at least one
        succedent.
      </p>
      <SequentLines sequent={overview.sequent} />
      <h3>The size condition</h3>
      <p class="prose">
        <Prose text="The paper's translation P is correct when the size of no array on the right depends on a variable bound by `∃`." />
        {sizes.length === 0 && " There is no array on the right, so the condition is met."}
      </p>
      {sizes.length > 0 && (
        <ul class="plain stack tight">
          {sizes.map(({ label, array, size, depends }) => (
            <li class="row">
              <span class={`tag tone-${depends ? "unknown" : "valid"}`}>{depends ? "not met" : "met"}</span>
              <span>
                <Prose
                  text={`\`${array}\` in ${label} has size \`${size}\`${depends ? `, which depends on \`${depends}\`` : ""}.`}
                />
              </span>
            </li>
          ))}
        </ul>
      )}
      {pager}
      {notes.map((note) => (
        <p class="muted prose">
          <Prose text={note} />
        </p>
      ))}
      {notePager}
    </>
  );
}
