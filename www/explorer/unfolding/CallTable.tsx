/** A call of P, a line for each symbolic heap. What the step before changed is highlighted, and repairs are marked. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Connective, Maths } from "../../math/Maths";
import { grouped } from "../../ui/words";
import type { Part, Side } from "../views";

const PARTS_AT_FIRST = 24;

/** Conjuncts or atoms, joined by `operator`. Of very many, the latest conjuncts and the first atoms are shown. */
export function Parts({ parts, operator }: { parts: Part[]; operator: "∧" | "∗" }) {
  const [limit, setLimit] = useState(PARTS_AT_FIRST);
  if (parts.length === 0) return <Maths text={operator === "∧" ? "true" : "emp"} />;
  const more = parts.length > limit && (
    <button type="button" class="link small" onClick={() => setLimit(limit * 4)}>
      … {grouped(parts.length - limit)} more …
    </button>
  );
  const shown = operator === "∧" ? parts.slice(-limit) : parts.slice(0, limit);
  return (
    <>
      {operator === "∧" && more}
      {shown.map(({ text, changed, repair }, index) => {
        const Tag = changed ? "mark" : "span";
        return (
          <>
            {index > 0 && (
              <span class="math muted">
                <Connective sign={operator} />
              </span>
            )}
            <Tag class={repair ? "part repaired" : "part"}>
              <Maths text={text} />
              {repair && (
                <span class="tag tone-repair" title={`From repair ${repair} to the paper`}>
                  R{repair}
                </span>
              )}
            </Tag>
          </>
        );
      })}
      {operator === "∗" && more}
    </>
  );
}

function Line({ side, children }: { side: Side; children: ComponentChildren }) {
  return (
    <tr>
      <th scope="row">{children}</th>
      <td>
        {side.exists && <Maths text={`∃${side.exists}. `} class="muted" />}
        {side.earlier > 0 && (
          <span class="small muted">({grouped(side.earlier)} earlier facts are too many to show) </span>
        )}
        <Parts parts={side.pure} operator="∧" />
      </td>
      <td>
        {side.matched && (
          <>
            <del title="The step before crossed this off">
              <Maths text={side.matched} />
            </del>{" "}
          </>
        )}
        <Parts parts={side.atoms} operator="∗" />
      </td>
    </tr>
  );
}

export function CallTable({ left, right }: { left: Side; right: Side[] }) {
  return (
    <table class="call">
      <thead>
        <tr>
          <th scope="col">Side</th>
          <th scope="col">
            Facts <Maths text="Π" />
          </th>
          <th scope="col">
            Memory to match <Maths text="Σ" />
          </th>
        </tr>
      </thead>
      <tbody>
        {[left, ...right].map((side) => (
          <Line side={side}>{side.label}</Line>
        ))}
      </tbody>
    </table>
  );
}
