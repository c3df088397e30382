/** The heap editor: a field for each variable and each cell, beside a picture of the state that they make. */

import { HeapFields } from "../../editor/HeapFields";
import { FormulaTree } from "../../explorer/meaning/FormulaTree";
import type { Draft, Inspection } from "../../explorer/views";
import { Prose } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { lazily } from "../../ui/lazily";
import { type Asked, useAnswer } from "../../ui/useAnswer";
import type { Demonstration, Exercise } from "../block";
import { asking } from "../checker";
import { inspect } from "../marking";

const BoxesAndArrows = lazily(async () => (await import("../../pictures/BoxesAndArrows")).BoxesAndArrows);

interface Props {
  draft: Draft;
  onDraft: (draft: Draft) => void;
  inspection: Inspection;
  /** Whether to point out the cells that make a formula false. */
  blames: boolean;
}

/** What the checker makes of the draft, as it is typed. */
export function useInspection(block: Demonstration | Exercise, draft: Draft): Asked<Inspection> {
  return useAnswer(JSON.stringify([block.subject, block.claims, draft]), (signal) =>
    inspect(asking(signal), block, draft),
  );
}

export function HeapEditor({ draft, onDraft, inspection, blames }: Props) {
  const missed = inspection.readings.find(({ holds, wanted }) => holds !== wanted);
  return (
    <div class="heap-editor">
      <HeapFields
        {...{ draft, onDraft }}
        names={inspection.store.map(({ name }) => name)}
        width={inspection.width}
      />
      <div class="heap-view">
        {inspection.sound && inspection.figure ? (
          <BoxesAndArrows diagram={inspection.figure.diagram} />
        ) : inspection.sound ? (
          <HeapPicture {...inspection} marked={blames ? inspection.marked : []} />
        ) : (
          <p class="note tone-unknown">
            <Prose text={inspection.mark.message} />
          </p>
        )}
      </div>
      {blames && missed?.tree && <FormulaTree part={missed.tree} />}
    </div>
  );
}
