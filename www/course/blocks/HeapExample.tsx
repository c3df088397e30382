/** A state to play with, and which formulas are true in it. */

import { useState } from "preact/hooks";
import { FormulaTree } from "../../explorer/meaning/FormulaTree";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import type { Demonstration } from "../block";
import { Listing } from "../Markdown";
import { toDraft } from "../notation";
import { HeapEditor, useInspection } from "./HeapEditor";

export function HeapExample({ block }: { block: Demonstration }) {
  const [edited, setDraft] = useState<ReturnType<typeof toDraft>>();
  const draft = edited ?? toDraft(block.start);
  const asked = useInspection(block, draft);
  return (
    <div class="block card padded stack">
      {block.subject.text && <Listing text={block.subject.text} />}
      <Awaited asked={asked}>
        {(inspection) => (
          <>
            <HeapEditor draft={draft} onDraft={setDraft} inspection={inspection} blames={false} />
            <ul class="plain readings" aria-live="polite">
              {inspection.readings.map(({ formula, holds, reason, tree }) => (
                <li class={holds ? "tone-valid" : "tone-invalid"}>
                  <span class="tag">{String(holds)}</span> <Maths text={formula} />{" "}
                  {reason && !reason.startsWith(`\`${formula}\` is false`) && (
                    <span class="small muted">
                      <Prose text={reason} />
                    </span>
                  )}
                  {tree && (
                    <Fold summary="Why" class="small">
                      <FormulaTree part={tree} />
                    </Fold>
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
