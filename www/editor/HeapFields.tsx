/** The fields in which a state is typed: one for each variable, and two for each cell. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Draft } from "../../pkg/wasm/heapfold";
import { Maths } from "../math/Maths";
import { Icon } from "../ui/Icon";
import "./heap-fields.css";

type Pair = [string, string];

interface Props {
  draft: Draft;
  onDraft: (draft: Draft) => void;
  /** The variables. */
  names: readonly string[];
  /** The number of fields of a cell. */
  width: number;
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

export function HeapFields({ draft, onDraft, names, width }: Props) {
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
  const blank = Array(width).fill("0").join(", ");

  return (
    <div class="heap-fields">
      {names.length > 0 && (
        <fieldset>
          <legend class="label">Store</legend>
          {names.map((name) => (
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
  );
}
