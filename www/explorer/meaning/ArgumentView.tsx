/** Why a text that P does not decide is valid, or why no state satisfies a lone formula. */

import { Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Cases } from "../reason/ReasonCard";
import { type Inference, type Matter, useView } from "../views";

const DIRECTIONS = ["From left to right", "From right to left"];

/** The inferences at one depth, each with the deeper ones that follow it. */
function Inferences({ inferences }: { inferences: Inference[] }) {
  const starts = inferences.flatMap(({ depth }, at) => (depth <= (inferences[0]?.depth ?? 0) ? at : []));
  if (starts.length === 0) return null;
  return (
    <ul class="reason-sentences">
      {starts.map((start, at) => (
        <li>
          <Prose text={inferences[start]?.sentence ?? ""} />
          <Inferences inferences={inferences.slice(start + 1, starts[at + 1])} />
        </li>
      ))}
    </ul>
  );
}

export function ArgumentView({ subject }: { subject: Matter }) {
  const asked = useView("searches", "assertion_argument", [subject]);
  return (
    <Awaited asked={asked}>
      {({ halves }) =>
        halves.map(({ cases, inferences }, at) => (
          <div class="stack tight reason">
            {halves.length > 1 && <p class="label">{DIRECTIONS[at]}</p>}
            {at > 0 && <p class="small muted">Here the two sides have changed places.</p>}
            {cases ? <Cases {...cases} /> : <Inferences inferences={inferences} />}
          </div>
        ))
      }
    </Awaited>
  );
}
