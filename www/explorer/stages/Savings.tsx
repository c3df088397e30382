/** How much work there is with and without F and U. */

import { Scroller } from "../../ui/Scroller";
import { counted, grouped } from "../../ui/words";
import { type Amount, type Subject, useView } from "../views";

/** `3 calls`, or `at least 3 calls` where the counting stopped. */
export function amount({ number, exact }: Amount, one: string, many?: string): string {
  return `${exact ? "" : "at least "}${counted(number, one, many)}`;
}

const COLUMNS = {
  sorted: "Sorted entailments",
  succedents: "Their succedents",
  calls: "Calls of P",
} as const;

const ROWS = [
  { name: "F and U", frame: true, prune: true },
  { name: "F alone", frame: true, prune: false },
  { name: "U alone", frame: false, prune: true },
  { name: "Neither", frame: false, prune: false },
];

function Line({ subject, name, frame, prune }: (typeof ROWS)[number] & { subject: Subject }) {
  const { value, error } = useView("searches", "explain_count", [{ ...subject, frame, prune }]);
  const chosen = subject.frame === frame && subject.prune === prune;
  return (
    <tr aria-current={chosen}>
      <th scope="row">
        {name} {chosen && <span class="tag">chosen</span>}
      </th>
      {(Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).map((column) => {
        const cell = value?.[column];
        return (
          <td>
            {cell ? `${cell.exact ? "" : "at least "}${grouped(cell.number)}` : error ? "too many" : "…"}
          </td>
        );
      })}
    </tr>
  );
}

export function Savings({ subject }: { subject: Subject }) {
  return (
    <div class="stack tight">
      <h3>What F and U save</h3>
      <Scroller label="What F and U save">
        <table class="savings">
          <thead>
            <tr>
              <th scope="col">With</th>
              {Object.values(COLUMNS).map((title) => (
                <th scope="col">{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ROWS.map((row) => (
              <Line subject={subject} {...row} />
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  );
}
