/** One goal of a proof. Where it is open and steps may be taken, its atoms are buttons that offer them. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Connective, Maths, Prose } from "../../math/Maths";
import { BoxesAndArrows } from "../../pictures/BoxesAndArrows";
import { Fold } from "../../ui/Fold";
import { Region } from "../../ui/Region";
import type { GoalView, HeapPieces, Opening, ProofRow } from "../views";
import { FigureView } from "./FigureView";
import { hypothesisTag } from "./ProofRows";

type Atom = readonly [side: number, place: number];

const has = (atoms: readonly Atom[], [side, place]: Atom) =>
  atoms.some((atom) => atom[0] === side && atom[1] === place);

const joined = (items: ComponentChildren[], sign: string) =>
  items.flatMap((item, at) => (at > 0 ? [<Connective sign={sign} />, item] : [item]));

function Side({
  pieces: { exists, facts, parts },
  atom,
}: {
  pieces: HeapPieces;
  atom: (text: string, place: number) => ComponentChildren;
}) {
  const star = parts.length > 0 ? joined(parts.map(atom), "∗") : <Maths text="emp" />;
  return (
    <>
      {exists.length > 0 && <Maths text={`∃${exists.join(", ")}. `} />}
      {joined([...facts.map((fact) => <Maths text={fact} />), star], "∧")}
    </>
  );
}

function Offers({ offers, onStep }: { offers: Opening[]; onStep: (step: string) => void }) {
  return (
    <ul class="plain offers" aria-label="Steps on offer">
      {offers.map(({ label, step, objection }) => (
        <li>
          <button
            type="button"
            class="button"
            aria-disabled={!!objection}
            onClick={() => objection || onStep(step)}
          >
            <span>
              <Prose text={label} />
            </span>
          </button>
          {objection && <span class="small muted"> {objection}</span>}
        </li>
      ))}
    </ul>
  );
}

interface Props {
  view: GoalView;
  rows: readonly ProofRow[];
  onSelect: (node: number) => void;
  /** Absent where the proof is only shown. */
  onStep?: ((step: string) => void) | undefined;
}

export function GoalPanel({ view, rows, onSelect, onStep }: Props) {
  const { sides, frame, touched, lemma, hypotheses, illustrations, offers, countermodel } = view;
  const [chosen, setChosen] = useState<Atom>();
  const row = rows.find(({ node }) => node === view.node);
  const take = row?.is_open ? onStep : undefined;
  const atomOf = (side: number) => (text: string, place: number) => {
    if (take && offers.some(({ atoms }) => has(atoms, [side, place]))) {
      const isChosen = !!chosen && has([chosen], [side, place]);
      return (
        <button
          type="button"
          class="button atom"
          aria-pressed={isChosen}
          onClick={() => setChosen(isChosen ? undefined : [side, place])}
        >
          <Maths text={text} />
        </button>
      );
    }
    return has(touched, [side, place]) ? (
      <mark class="part">
        <Maths text={text} />
      </mark>
    ) : (
      <Maths text={text} />
    );
  };
  const [left, ...right] = sides.map((pieces, side) => <Side pieces={pieces} atom={atomOf(side)} />);
  const others = offers.filter(({ atoms }) => atoms.length === 0);
  return (
    <Region class="step padded stack" name="The selected goal">
      <h3 class="step-title">{row?.heading ?? "What is left"}</h3>
      <div class="math goal">
        <fieldset aria-label="Left side">{left}</fieldset>
        <fieldset aria-label="Right side">
          <Connective sign="⊢" />
          {right.length > 0 ? joined(right, "∨") : <Maths text="false" />}
        </fieldset>
      </div>
      {take && chosen && <Offers offers={offers.filter(({ atoms }) => has(atoms, chosen))} onStep={take} />}
      {take && !chosen && !countermodel && (
        <p class="muted">
          Click an atom: on the left to unfold it or start an induction, on the right to fold it, on either to
          match it.
        </p>
      )}
      {!row?.is_open && (
        <p>
          <Prose text={view.rule} /> {lemma && <Prose text={`It says ${lemma}.`} />}
        </p>
      )}
      {countermodel && (
        <Region class="stack tight" name="Countermodel of the goal">
          <p class="note tone-invalid">
            This goal is false, so no steps can prove it.
            {row?.parent !== undefined && " Undo the step that led to it."}
          </p>
          <FigureView figure={countermodel} />
        </Region>
      )}
      {hypotheses.map(({ node, sentence, is_used }) => (
        <p class={is_used ? "note tone-repair" : "small"}>
          <button type="button" class="link" title="Go to where it is assumed" onClick={() => onSelect(node)}>
            {hypothesisTag(rows, node)}
          </button>
          {is_used ? ", used here: " : ", for anything smaller: "}
          <Prose text={sentence} />
        </p>
      ))}
      {frame && (
        <p class="small muted">
          Matched so far, and apart from these cells: <Maths text={frame} />
        </p>
      )}
      {take && others.length > 0 && (
        <Fold summary="Other steps: case splits and witnesses" class="small">
          <Offers offers={others} onStep={take} />
        </Fold>
      )}
      {!countermodel && (
        <div class="figures">
          {illustrations.map(({ caption, diagram }) => (
            <figure class="stack tight">
              <figcaption class="small muted">
                <Prose text={caption} />
              </figcaption>
              <BoxesAndArrows diagram={diagram} />
            </figure>
          ))}
        </div>
      )}
    </Region>
  );
}
