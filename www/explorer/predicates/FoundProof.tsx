/** The search's proof by induction, to step through. */

import { useRef } from "preact/hooks";
import { Awaited } from "../../ui/Awaited";
import { useFullScreen } from "../../ui/useFullScreen";
import { Stepper } from "../unfolding/Stepper";
import { type ProofTree, type Subject, useView } from "../views";
import { GoalPanel } from "./GoalPanel";
import { ProofExport } from "./ProofExport";
import { ProofRows } from "./ProofRows";
import "../unfolding/unfolding.css";
import "./predicates.css";

interface Props {
  subject: Subject;
  /** The number of the selected goal. Any other text selects the first. */
  step: string;
  onStep: (step: string) => void;
}

function Walk({ subject, steps, tree, step, onStep }: Props & { steps: string[]; tree: ProofTree }) {
  const order = tree.rows.map(({ node }) => String(node));
  const selected = order.includes(step) ? step : (order[0] ?? "0");
  const goal = useView("views", "proof_goal", [subject, steps, Number(selected)]);
  const whole = useRef<HTMLDivElement>(null);
  const [presenting, onPresent] = useFullScreen(whole);
  const select = (node: number) => onStep(String(node));
  return (
    <div class="stack tight">
      <div ref={whole} class="card unfolding proof">
        <Stepper
          {...{ presenting, onPresent, onStep }}
          path={selected}
          failing={undefined}
          destination={async (from, move) => {
            const at = order.indexOf(from);
            return order[{ first: 0, back: at - 1, next: at + 1, last: order.length - 1 }[move]];
          }}
        />
        <ProofRows rows={tree.rows} selected={Number(selected)} onSelect={select} />
        <div class="proof-panel">
          <Awaited asked={goal}>
            {(view) => <GoalPanel view={view} rows={tree.rows} onSelect={select} />}
          </Awaited>
        </div>
      </div>
      <ProofExport {...{ subject, steps, tree }} />
    </div>
  );
}

export function FoundProof(props: Props) {
  const found = useView("searches", "proof_found", [props.subject]);
  const steps = found.value?.steps;
  const tree = useView("views", "proof_tree", steps && [props.subject, steps]);
  if (!steps) return <Awaited asked={found}>{() => null}</Awaited>;
  return (
    <Awaited asked={tree}>
      {(tree) => tree.rows.length > 0 && <Walk {...{ ...props, steps, tree }} />}
    </Awaited>
  );
}
