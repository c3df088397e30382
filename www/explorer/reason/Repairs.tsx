/** Small changes that make an invalid entailment valid, each of which has been checked. */

import { Prose } from "../../math/Maths";
import { type Subject, useView } from "../views";
import "./reason.css";

export function Repairs({ subject, onApply }: { subject: Subject; onApply: (text: string) => void }) {
  const repairs = useView("searches", "reason_repairs", [subject]).value?.repairs ?? [];
  if (repairs.length === 0) return null;
  return (
    <section class="card padded stack tight" aria-label="Repairs">
      <h2>{repairs.length > 1 ? "Each of these makes it valid" : "This makes it valid"}</h2>
      <ul class="plain stack tight">
        {repairs.map(({ sentence, text }, place) => (
          <li class="remedy">
            <button
              type="button"
              class="button"
              aria-describedby={`repair-${place}`}
              onClick={() => onApply(text)}
            >
              Apply
            </button>
            <span id={`repair-${place}`}>
              <Prose text={sentence} />
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}
