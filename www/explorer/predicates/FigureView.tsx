/** A state as boxes and arrows, beside what holds and what fails in it. */

import { Maths, Prose } from "../../math/Maths";
import { BoxesAndArrows } from "../../pictures/BoxesAndArrows";
import { Icon } from "../../ui/Icon";
import { FalseFormula } from "../verdict/FalseFormula";
import type { Figure } from "../views";
import "./predicates.css";

export function FigureView({ figure: { diagram, holds, fails, instances } }: { figure: Figure }) {
  return (
    <div class="figure-view">
      <div class="stack tight">
        <BoxesAndArrows diagram={diagram} />
        {instances.map(({ name, value }) => (
          <p>
            <Prose text={`\`${name}\` stands for \`${value}\``} />
          </p>
        ))}
      </div>
      <ul class="plain stack findings">
        {holds && (
          <li class="tone-valid">
            <Icon name="valid" />
            <Maths text={holds} />
            <span class="muted">This holds here.</span>
          </li>
        )}
        {fails.map(({ formula, reason }) => (
          <FalseFormula text={formula} reason={reason} />
        ))}
      </ul>
    </div>
  );
}
