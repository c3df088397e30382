/** The sorted entailments, with what the pruning U dropped and why. */

import { useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { PageTurner } from "../../ui/Pager";
import { grouped } from "../../ui/words";
import { type Order, type Path, type Subject, useView } from "../views";

function OrderLine({ order: { text, dropped } }: { order: Order }) {
  return (
    <>
      <Maths text={text} class={dropped ? "muted" : ""} />
      {dropped && (
        <p class="small muted">
          <span class="tag">dropped by U</span> <Prose text={dropped} />
        </p>
      )}
    </>
  );
}

function Succedents({ subject, root }: { subject: Subject; root: Path }) {
  const [from, setFrom] = useState(0);
  const asked = useView("views", "explain_orders", [subject, root, from]);
  return (
    <Awaited asked={asked}>
      {({ orders }) => (
        <div class="stack tight">
          {orders.items.length === 0 && <p class="muted">There are none.</p>}
          <ul class="plain orders">
            {orders.items.map((order) => (
              <li>
                <span class="small muted">{order.label}</span>
                <div>
                  <OrderLine order={order} />
                </div>
              </li>
            ))}
          </ul>
          <PageTurner noun="succedents" page={orders} onMove={setFrom} />
        </div>
      )}
    </Awaited>
  );
}

export function SortedStage({ subject, onStep }: { subject: Subject; onStep: (path: Path) => void }) {
  const [from, setFrom] = useState(0);
  const asked = useView("views", "explain_orders", [subject, "", from]);
  return (
    <>
      <h3>Sorted entailments</h3>
      <p class="prose">
        <Prose text="P reads memory from low addresses to high, but `∗` does not say which atom comes first. So each order of the left side is an entailment of its own, and all must be valid. Each order of a succedent is one more alternative. The pruning U drops the orders that cannot happen. Only the atoms are listed: the facts stay as they were." />
      </p>
      <Awaited asked={asked}>
        {({ orders }) => {
          const firstKept = orders.items.findIndex((order) => !order.dropped);
          return (
            <div class="stack tight">
              <ol class="plain orders outer">
                {orders.items.map((order, offset) => {
                  const root = order.path ?? "";
                  return (
                    <li key={root}>
                      <span class="small muted">{grouped(order.label)}</span>
                      <div class="stack tight">
                        <OrderLine order={order} />
                        <div class="order-actions">
                          <Fold
                            summary={<span class="small">Its succedents</span>}
                            open={offset === firstKept}
                          >
                            <Succedents subject={subject} root={root} />
                          </Fold>
                          <button type="button" class="link small" onClick={() => onStep(root)}>
                            Unfold it
                          </button>
                        </div>
                      </div>
                    </li>
                  );
                })}
              </ol>
              <PageTurner noun="orders" page={orders} onMove={setFrom} />
            </div>
          );
        }}
      </Awaited>
    </>
  );
}
