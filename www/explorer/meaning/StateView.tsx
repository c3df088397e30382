/** One state beside the formulas that are evaluated in it. It starts as one of some scenes, and can be redrawn. */

import { useRef, useState } from "preact/hooks";
import { HeapFields } from "../../editor/HeapFields";
import { Maths, Prose } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { lazily } from "../../ui/lazily";
import { Region } from "../../ui/Region";
import { shortened } from "../../ui/words";
import { type Evaluation, type Matter, type Scene, type Sketch, useView } from "../views";
import { Cells } from "./Cells";
import { FormulaTree } from "./FormulaTree";
import { sketchOf } from "./sketch";

const BoxesAndArrows = lazily(async () => (await import("../../pictures/BoxesAndArrows")).BoxesAndArrows);

/** A state to choose shows this many variables, and this many runs of cells. */
const MOST_IN_CHOICE = 6;

function Choice({ scene: { store, heap } }: { scene: Scene }) {
  const values = store.slice(0, MOST_IN_CHOICE).map(({ name, value }) => `${name} = ${shortened(value)}`);
  return (
    <>
      {store.length > 0 && <Maths text={values.join(", ") + (store.length > MOST_IN_CHOICE ? ", …" : "")} />}{" "}
      <span class="row">
        <Cells cells={heap.slice(0, MOST_IN_CHOICE)} />
        {heap.length > MOST_IN_CHOICE && "…"}
      </span>
    </>
  );
}

function Instances({ sketch, onSketch }: { sketch: Sketch; onSketch: (sketch: Sketch) => void }) {
  const { draft, instances } = sketch;
  if (instances.length === 0) return null;
  return (
    <fieldset class="instances">
      <legend class="label">Assertion variables</legend>
      {instances.map(([name, text], at) => (
        <div class="heap-entry">
          <Maths text={`${name} :=`} />
          <input
            class="field"
            aria-label={`Formula for ${name}`}
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            value={text}
            onInput={({ currentTarget }) =>
              onSketch({ draft, instances: instances.with(at, [name, currentTarget.value]) })
            }
          />
        </div>
      ))}
    </fieldset>
  );
}

/** What the truth of the two sides in one state says about the whole text. */
function upshot({ form }: Matter, [left, right]: Evaluation["sides"]): string {
  if (!left) return "";
  if (!right) return `This state ${left.holds ? "satisfies" : "does not satisfy"} the formula.`;
  if (left.holds === right.holds)
    return `Both sides are ${left.holds} in this state, so it is no countermodel.`;
  const told = `The left side is ${left.holds} and the right side is ${right.holds}`;
  return `${told}, so this state is ${left.holds || form?.question === "equivalence" ? "a" : "no"} countermodel.`;
}

interface Props {
  subject: Matter;
  /** At least one. */
  scenes: readonly Scene[];
  /** Whether the fields are open from the start. */
  isDrawing?: boolean;
}

export function StateView({ subject, scenes, isDrawing = false }: Props) {
  const [chosen, setChosen] = useState(0);
  const [edited, setEdited] = useState<Sketch>();
  const start = scenes[chosen] as Scene;
  const sketch = edited ?? sketchOf(start);
  const asked = useView("searches", "assertion_evaluation", [subject, sketch]);
  const shown = asked.value ?? asked.previous;
  const isSound = !(edited && shown?.problem);
  // While a field is wrong the last picture keeps its room, unseen, so that the fields do not jump.
  const drawn = useRef(start);
  if (isSound) drawn.current = edited && shown ? shown.scene : start;
  const scene = drawn.current;
  return (
    <div class="stack">
      {scenes.length > 1 && (
        <ul class="plain scenes" aria-label="States">
          {scenes.map((scene, at) => (
            <li>
              <button
                type="button"
                class="button"
                aria-pressed={at === chosen && !edited}
                onClick={() => [setChosen(at), setEdited(undefined)]}
              >
                <Choice scene={scene} />
              </button>
            </li>
          ))}
        </ul>
      )}
      <div class="state-view">
        <div class="stack tight">
          <div class={isSound ? "stack tight" : "stack tight unsound"}>
            {shown?.figure ? (
              <BoxesAndArrows diagram={shown.figure.diagram} />
            ) : (
              <HeapPicture store={scene.store} heap={scene.heap} />
            )}
            {scene.instances.map(({ name, value }) => (
              <p>
                <Prose text={`\`${name}\` stands for \`${value}\``} />
              </p>
            ))}
          </div>
          <Fold summary="Change this state" open={isDrawing}>
            <div class="stack tight">
              <HeapFields
                draft={sketch.draft}
                onDraft={(draft) => setEdited({ ...sketch, draft })}
                names={(shown?.scene ?? start).store.map(({ name }) => name)}
                width={shown?.width ?? 1}
              />
              <Instances sketch={sketch} onSketch={setEdited} />
              <p class="small">
                <button type="button" class="link" onClick={() => setEdited(undefined)}>
                  Undo my changes
                </button>
              </p>
            </div>
          </Fold>
        </div>
        <div class="stack">
          <p class={shown?.problem ? "note tone-unknown" : undefined} aria-live="polite">
            {shown && <Prose text={shown.problem ?? upshot(subject, shown.sides)} />}
          </p>
          <Awaited asked={asked}>
            {({ sides }) =>
              sides.map((side, at) => {
                const title = sides.length === 1 ? "The formula" : `The ${at === 0 ? "left" : "right"} side`;
                return (
                  <Region name={title}>
                    <p class="label">{title}</p>
                    <FormulaTree part={side} />
                  </Region>
                );
              })
            }
          </Awaited>
        </div>
      </div>
    </div>
  );
}
