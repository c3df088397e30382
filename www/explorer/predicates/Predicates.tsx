/** What follows the verdict on a text with predicates: its countermodel, its proof, or states that satisfy it. */

import { BoxesAndArrows } from "../../pictures/BoxesAndArrows";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { ArgumentView } from "../meaning/ArgumentView";
import { Card } from "../meaning/Meaning";
import { StateView } from "../meaning/StateView";
import type { Reply } from "../verdict/solvers";
import { type Figure, type Matter, useView } from "../views";
import { FigureView } from "./FigureView";

interface Props {
  subject: Matter;
  reply: Reply;
}

/** Small states that satisfy the left side, or else `fallback`. */
function States({ subject, fallback }: { subject: Matter; fallback?: Figure }) {
  const asked = useView("searches", "assertion_figures", [subject]);
  return (
    <Awaited asked={asked}>
      {({ figures }) => {
        const shown = figures.length === 0 && fallback ? [fallback] : figures;
        if (shown.length === 0) return <p class="muted">No small state was found.</p>;
        return (
          <ul class="plain figures" aria-label="States">
            {shown.map(({ diagram }) => (
              <li>
                <BoxesAndArrows diagram={diagram} />
              </li>
            ))}
          </ul>
        );
      }}
    </Awaited>
  );
}

export function Predicates({ subject, reply: { verdict, figure, scene } }: Props) {
  const isFormula = subject.form?.question === "formula";
  if (figure) {
    return isFormula ? (
      <Card title="States that satisfy it">
        <States subject={subject} fallback={figure} />
      </Card>
    ) : (
      <Card title="A countermodel" name="Countermodel">
        <FigureView figure={figure} />
        {scene && (
          <Fold summary="Try another state" class="small">
            <StateView subject={subject} scenes={[scene]} isDrawing />
          </Fold>
        )}
      </Card>
    );
  }
  return (
    <>
      {verdict !== "unknown" && (
        <Card title={isFormula ? "Why no state satisfies it" : "Why it holds"} folded>
          <ArgumentView subject={subject} />
        </Card>
      )}
      {!isFormula && (
        <Card title="States that satisfy the left side" folded>
          <States subject={subject} />
        </Card>
      )}
    </>
  );
}
