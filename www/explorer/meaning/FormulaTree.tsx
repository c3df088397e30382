/** A formula as a tree: whether each part holds, on which cells, and why. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Icon } from "../../ui/Icon";
import type { Subformula } from "../views";
import { Cells } from "./Cells";

/** A part starts open if no more than about this many rows come with it. */
const ROWS_AT_FIRST = 12;

interface Props {
  part: Subformula;
  rows?: number;
}

function Row({ part: { formula, holds, reason, cells, more } }: Props) {
  return (
    <>
      <span class={`truth tone-${holds ? "valid" : "invalid"}`}>
        <Icon name={holds ? "valid" : "invalid"} />
        <span class="unseen">{holds ? "True" : "False"}: </span>
      </span>
      <span class="claim">
        <Maths text={formula} />
        <span class="unseen"> on</span> <Cells {...{ cells, more }} />{" "}
        <span class="claim-reason small muted">
          <Prose text={reason} />
        </span>
      </span>
    </>
  );
}

const sizeOf = ({ parts }: Subformula): number => parts.reduce((sum, part) => sum + sizeOf(part), 1);

export function FormulaTree({ part, rows = ROWS_AT_FIRST }: Props) {
  const { parts } = part;
  const [chosen, setOpen] = useState<boolean>();
  const open = chosen ?? (rows === ROWS_AT_FIRST || parts.length <= rows);
  if (parts.length === 0) {
    return (
      <div class="subformula">
        <Row part={part} />
      </div>
    );
  }
  const below = sizeOf(part) - 1 - parts.length;
  return (
    <details open={open} onToggle={({ currentTarget }) => currentTarget.open !== open && setOpen(!open)}>
      <summary class="subformula">
        <Icon name="next" />
        <Row part={part} />
      </summary>
      {open && (
        <ul class="plain subformulas">
          {parts.map((inner) => (
            <li>
              <FormulaTree part={inner} rows={((rows - parts.length) * (sizeOf(inner) - 1)) / (below || 1)} />
            </li>
          ))}
        </ul>
      )}
    </details>
  );
}
