/** A heap in one line: a chip for each run of cells. */

import { Maths } from "../../math/Maths";
import { counted, shortened } from "../../ui/words";
import type { Share } from "../views";

interface Props {
  /** Without a holding, a run is one's own. */
  cells: readonly (Omit<Share, "holding"> & Partial<Share>)[];
  more?: string | undefined;
}

export function Cells({ cells, more }: Props) {
  const isEmpty = cells.every(({ holding }) => holding === "other");
  return (
    <span class="cells">
      {isEmpty && <span class="small muted">no cells </span>}
      {cells.map(({ from, to, value, holding = "own" }) => {
        const fields = value.map(shortened).join(", ");
        const place = from === to ? shortened(from) : `${shortened(from)}…${shortened(to)}`;
        return (
          <span class={`cell-chip ${holding}`} aria-hidden={holding === "other"}>
            {holding === "added" && <span class="small">added </span>}
            <Maths text={`${place} ↦ ${value.length > 1 ? `(${fields})` : fields}`} />{" "}
          </span>
        );
      })}
      {more && <span class="small muted">and {counted(more, "more cell")}</span>}
    </span>
  );
}
