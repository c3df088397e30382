/** The heap editor: a field for each variable and each cell, beside a picture of the state that they make. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Draft, Inspection, Puzzle } from "../../explorer/views";
import { Maths, Prose } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { Icon } from "../../ui/Icon";
import { type Asked, useAnswer } from "../../ui/useAnswer";
import { asking } from "../checker";

type Pair = [string, string];

interface Props {
  draft: Draft;
  onDraft: (draft: Draft) => void;
  inspection: Inspection;
  /** Whether to point out the cells that make a formula false. */
  blames: boolean;
}

/** What the checker makes of the draft, as it is typed. */
export function useInspection(puzzle: Puzzle, draft: Draft): Asked<Inspection> {
  return useAnswer(JSON.stringify([puzzle, draft]), (signal) =>
    asking(signal)("course_inspect", puzzle, draft),
  );
}

function NumberField({
  label,
  value,
  onValue,
}: {
  label: string;
  value: string;
  onValue: (value: string) => void;
}) {
  return (
    <input
      class="field"
      aria-label={label}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      value={value}
      onFocus={(event) => event.currentTarget.select()}
      onInput={(event) => onValue(event.currentTarget.value)}
    />
  );
}

/** The address after the last cell, which is the likeliest to be wanted next. */
function nextAddress(heap: readonly Pair[]): string {
  const ends = heap.map(([place]) => BigInt(/\d{1,1000}$/.exec(place.trim())?.[0] ?? 0));
  const [last = 0n] = ends.sort((one, other) => Number(other - one));
  return String(last + 1n);
}

export function HeapEditor({ draft, onDraft, inspection, blames }: Props) {
  const { store, heap } = draft;
  const cells = useRef<HTMLFieldSetElement>(null);
  const wantsFocus = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (wantsFocus.current) cells.current?.querySelector<HTMLElement>(wantsFocus.current)?.focus();
    wantsFocus.current = undefined;
  });
  function setHeap(next: Pair[], focus?: string) {
    wantsFocus.current = focus;
    onDraft({ store, heap: next });
  }
  const values = new Map(store);
  const blank = Array(inspection.width).fill("0").join(", ");

  return (
    <div class="heap-editor">
      <div class="heap-fields">
        {inspection.store.length > 0 && (
          <fieldset>
            <legend class="label">Store</legend>
            {inspection.store.map(({ name }) => (
              <div class="heap-entry variable">
                <Maths text={`${name} =`} />
                <NumberField
                  label={`Value of ${name}`}
                  value={values.get(name) ?? "0"}
                  onValue={(value) => onDraft({ store: [...new Map(values).set(name, value)], heap })}
                />
              </div>
            ))}
          </fieldset>
        )}
        <fieldset ref={cells}>
          <legend class="label">Heap: address ↦ value</legend>
          {heap.map(([place, contents], index) => (
            <div class="heap-entry">
              <NumberField
                label={`Address in row ${index + 1}`}
                value={place}
                onValue={(value) => setHeap(heap.with(index, [value, contents]))}
              />
              <Maths text="↦" />
              <NumberField
                label={`Value in row ${index + 1}`}
                value={contents}
                onValue={(value) => setHeap(heap.with(index, [place, value]))}
              />
              <button
                type="button"
                class="button quiet"
                aria-label={`Remove row ${index + 1}`}
                title="Remove"
                onClick={() => setHeap(heap.toSpliced(index, 1), ".add")}
              >
                <Icon name="invalid" />
              </button>
            </div>
          ))}
          <button
            type="button"
            class="button add"
            onClick={() => setHeap([...heap, [nextAddress(heap), blank]], ".heap-entry:last-of-type input")}
          >
            Add a cell
          </button>
        </fieldset>
      </div>
      <div class="heap-view">
        {inspection.sound ? (
          <HeapPicture {...inspection} marked={blames ? inspection.marked : []} />
        ) : (
          <p class="note tone-unknown">
            <Prose text={inspection.mark.message} />
          </p>
        )}
      </div>
    </div>
  );
}
