/** A countermodel: its picture, and why each succedent fails on it. */

import { Maths } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { Fold } from "../../ui/Fold";
import { Icon } from "../../ui/Icon";
import { usePage } from "../../ui/Pager";
import { Region } from "../../ui/Region";
import { Scroller } from "../../ui/Scroller";
import type { Refutation } from "../views";
import { FalseFormula } from "./FalseFormula";
import "./verdict.css";

/** Every number in full, which the picture shortens when it is very long. */
function asText({ store, heap }: Refutation): string {
  const variables = store.map(({ name, value }) => `${name} = ${value}`);
  const cells = heap.map(({ from, to, value }) => {
    return `${from === to ? from : `${from} … ${to}`} ↦ ${value.length > 1 ? `(${value.join(", ")})` : value[0]}`;
  });
  return [...variables, ...(cells.length > 0 ? cells : ["emp"])].join("\n");
}

export function CountermodelCard({ countermodel }: { countermodel: Refutation }) {
  const { store, heap, antecedent, failures } = countermodel;
  const [shown, pager] = usePage("succedents", failures, 8);
  return (
    <Region class="card padded countermodel" name="Countermodel">
      <div class="stack tight">
        <h2>A countermodel</h2>
        <HeapPicture {...{ store, heap }} marked={shown.flatMap(({ address }) => address ?? [])} />
        <Fold summary="As text" class="small">
          <Scroller label="The countermodel as text" class="source">
            <pre>{asText(countermodel)}</pre>
          </Scroller>
        </Fold>
      </div>
      <div class="stack">
        <ul class="plain stack findings">
          <li class="tone-valid">
            <Icon name="valid" />
            <Maths text={antecedent} />
            <span class="muted">The left side holds here.</span>
          </li>
          {shown.map(({ succedent, reason }) => (
            <FalseFormula text={succedent} reason={reason} />
          ))}
        </ul>
        {pager}
      </div>
    </Region>
  );
}
