/** An item of a list of findings: a formula that is false in the pictured state, and why. */

import { Maths, Prose } from "../../math/Maths";
import { Icon } from "../../ui/Icon";
import "./verdict.css";

export function FalseFormula({ text, reason }: { text: string; reason: string }) {
  return (
    <li class="tone-invalid">
      <Icon name="invalid" />
      <Maths text={text} />
      <span class="muted">
        <Prose text={reason} />
      </span>
    </li>
  );
}
