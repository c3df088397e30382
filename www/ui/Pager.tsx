/** Moves through a list that is shown a page at a time, and says which part is showing. */

import { useState } from "preact/hooks";
import { grouped } from "./words";

interface Props {
  /** What is listed, in the plural. */
  noun: string;
  from: number;
  shown: number;
  /** The length of a full page. */
  size: number;
  more: boolean;
  total?: string | number | undefined;
  onMove: (from: number) => void;
}

export function Pager({ noun, from, shown, size, more, total, onMove }: Props) {
  if (from === 0 && !more) return null;
  const whole = total === undefined ? (more ? ", and more follow" : "") : ` of ${grouped(total)}`;
  return (
    <div class="row small muted">
      <span>
        Showing {noun} {grouped(from + 1)}
        {shown > 1 && ` to ${grouped(from + shown)}`}
        {whole}.
      </span>
      <button
        type="button"
        class="button"
        aria-label={`Earlier ${noun}`}
        aria-disabled={from === 0}
        onClick={() => onMove(Math.max(0, from - size))}
      >
        Earlier
      </button>
      <button
        type="button"
        class="button"
        aria-label={`Later ${noun}`}
        aria-disabled={!more}
        onClick={() => more && onMove(from + shown)}
      >
        Later
      </button>
    </div>
  );
}

/** One page of a list that is already in memory, the pager that turns it, and where the page starts. */
export function usePage<Item>(noun: string, items: readonly Item[], size: number) {
  const [wanted, setFrom] = useState(0);
  const from = wanted < items.length ? wanted : 0;
  const page = items.slice(from, from + size);
  const more = from + size < items.length;
  const pager = (
    <Pager {...{ noun, from, size, more }} shown={page.length} total={items.length} onMove={setFrom} />
  );
  return [page, pager, from] as const;
}

interface TurnerProps extends Pick<Props, "noun" | "onMove"> {
  page: Pick<Props, "from" | "size" | "more" | "total"> & { items: readonly unknown[] };
}

/** The pager of a page that a worker made. */
export function PageTurner({ noun, page: { items, from, size, more, total }, onMove }: TurnerProps) {
  return <Pager {...{ noun, from, size, more, total, onMove }} shown={items.length} />;
}
