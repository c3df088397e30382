/** The unfolding of P: the stepper, the tree, and the selected call. */

import { useState } from "preact/hooks";
import { Awaited } from "../../ui/Awaited";
import { type Path, type Subject, useView } from "../views";
import { CallTree } from "./CallTree";
import { StepPanel } from "./StepPanel";
import { Stepper } from "./Stepper";
import "./unfolding.css";

interface Props {
  subject: Subject;
  /** Whether to look for a leaf that fails. */
  refuted: boolean;
  /** The empty path selects the first call. */
  path: Path;
  onStep: (path: Path) => void;
}

export function Unfolding({ subject, refuted, path, onStep }: Props) {
  const [turned, setTurned] = useState({ at: "", succedents: 0, cases: 0 });
  const pages = turned.at === path ? turned : { at: path, succedents: 0, cases: 0 };
  const asked = useView("views", "explain_step", [subject, path, pages.succedents, pages.cases]);
  const failing = useView("searches", "explain_move", refuted ? [subject, "", "failing"] : undefined).value;
  // A link may name a call that is not there; the nearest one is shown then.
  const selected = asked.value?.step?.path ?? (path.length > 0 && asked.previous ? path : undefined);

  if (asked.value && !asked.value.step) {
    return <p class="padded">There is no sorted entailment to translate: nothing satisfies the left side.</p>;
  }
  return (
    <div class="unfolding">
      <Stepper subject={subject} path={selected ?? path} failing={failing} onStep={onStep} />
      <CallTree subject={subject} selected={selected} failing={failing} onSelect={onStep} />
      <div class="padded">
        <Awaited asked={asked}>
          {({ step }) =>
            step && (
              <StepPanel
                {...{ subject, step, onStep }}
                onSuccedents={(succedents) => setTurned({ ...pages, succedents })}
                onCases={(cases) => setTurned({ ...pages, cases })}
              />
            )
          }
        </Awaited>
      </div>
    </div>
  );
}
