/** The unfolding of P: the stepper, the tree, and the selected call. */

import { useRef, useState } from "preact/hooks";
import { Maths } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { useFullScreen } from "../../ui/useFullScreen";
import { askView, type Path, type Subject, useView } from "../views";
import { CallTree } from "./CallTree";
import { StepPanel } from "./StepPanel";
import { Stepper } from "./Stepper";
import "./unfolding.css";

interface Props {
  subject: Subject;
  /** The entailment on one line, which heads the steps when they fill the screen. */
  heading: string | undefined;
  failing: Path | undefined;
  /** The empty path selects the first call. */
  path: Path;
  onStep: (path: Path) => void;
  onExact: (exact: boolean) => void;
}

export function Unfolding({ subject, heading, failing, path, onStep, onExact }: Props) {
  const [turned, setTurned] = useState({ at: "", succedents: 0, cases: 0 });
  const at = `${path} ${subject.exact}`;
  const pages = turned.at === at ? turned : { at, succedents: 0, cases: 0 };
  const asked = useView("views", "explain_step", [subject, path, pages.succedents, pages.cases]);
  const whole = useRef<HTMLDivElement>(null);
  const [presenting, togglePresenting] = useFullScreen(whole);
  // A link may name a call that is not there; the nearest one is shown then.
  const selected = asked.value?.step?.path ?? (path.length > 0 && asked.previous ? path : undefined);

  if (asked.value && !asked.value.step) {
    return (
      <p class="padded">
        The left side is false, so there is nothing to translate, and the entailment is valid.
      </p>
    );
  }
  return (
    <div ref={whole} class="unfolding">
      {presenting && heading && <Maths text={heading} class="display unfolding-heading" />}
      <Stepper
        destination={(from, move, signal) => askView("views", "explain_move", [subject, from, move], signal)}
        path={selected ?? path}
        {...{ failing, presenting, onStep }}
        onPresent={togglePresenting}
      />
      <CallTree
        key={String(subject.exact)}
        subject={subject}
        selected={selected}
        failing={failing}
        onSelect={onStep}
      />
      <div class="padded">
        <Awaited asked={asked}>
          {({ step }) =>
            step && (
              <StepPanel
                {...{ subject, step, onStep, onExact }}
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
