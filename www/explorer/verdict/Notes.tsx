/** How the chosen text was read, wherever its writer could have meant something else. */

import { Prose } from "../../math/Maths";
import { sentence } from "../../ui/words";
import type { Check } from "./useCheck";

export function Notes({ check: { entries, index } }: { check: Check }) {
  const notes = entries?.[index]?.notes ?? [];
  if (notes.length === 0) return null;
  return (
    <ul class="plain note small stack tight" aria-label="Notes">
      {notes.map((note) => (
        <li>
          <strong>Note.</strong> <Prose typed text={sentence(note)} />
        </li>
      ))}
    </ul>
  );
}
