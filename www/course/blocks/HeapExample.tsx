/** A state to play with, and which formulas are true in it. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import type { Demonstration } from "../block";
import { puzzleOf } from "../marking";
import { toDraft } from "../notation";
import { HeapEditor, useInspection } from "./HeapEditor";

export function HeapExample({ block }: { block: Demonstration }) {
  const [edited, setDraft] = useState<ReturnType<typeof toDraft>>();
  const draft = edited ?? toDraft(block.start);
  const asked = useInspection(puzzleOf(block), draft);
  return (
    <div class="block card padded stack">
      <Awaited asked={asked}>
        {(inspection) => (
          <>
            <HeapEditor draft={draft} onDraft={setDraft} inspection={inspection} blames={false} />
            <ul class="plain readings" aria-live="polite">
              {inspection.readings.map(({ formula, holds, reason }) => (
                <li class={holds ? "tone-valid" : "tone-invalid"}>
                  <span class="tag">{String(holds)}</span> <Maths text={formula} />{" "}
                  {reason && !reason.startsWith(`\`${formula}\` is false`) && (
                    <span class="small muted">
                      <Prose text={reason} />
                    </span>
                  )}
                </li>
              ))}
            </ul>
          </>
        )}
      </Awaited>
      {edited && (
        <p class="small">
          <button type="button" class="link" onClick={() => setDraft(undefined)}>
            Restore the example
          </button>
        </p>
      )}
    </div>
  );
}
