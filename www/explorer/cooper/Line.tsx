/** One line of Cooper's elimination: the name of its step, what the step does, and the formula. */

import type { ComponentChildren } from "preact";
import { Maths, Prose } from "../../math/Maths";
import { usePage } from "../../ui/Pager";
import type { CooperLine, CooperRound, LowerBound, TestPoint } from "../views";
import { described } from "./words";

const ROWS = 8;

function Rows<Item>({
  noun,
  items,
  row,
}: {
  noun: string;
  items: Item[];
  row: (item: Item) => ComponentChildren;
}) {
  const [page, pager] = usePage(noun, items, ROWS);
  if (items.length === 0) return null;
  return (
    <>
      <ul class="plain cooper-rows">
        {page.map((item) => (
          <li>{row(item)}</li>
        ))}
      </ul>
      {pager}
    </>
  );
}

const boundRow = ({ bound, fact }: LowerBound) => (
  <>
    <span>
      lower bound <Maths text={bound} />
    </span>{" "}
    <span>
      <span class="muted">from</span> <Maths text={fact} />
    </span>
  </>
);

const pointRow = (variable: string | undefined, { value, formula, simplified }: TestPoint) => (
  <>
    <Maths text={`${variable} = ${value}`} />{" "}
    <span>
      <span class="muted">gives</span> <Maths text={formula} />
      {simplified !== formula && (
        <>
          <span class="muted">, that is</span> <Maths text={simplified} />
        </>
      )}
    </span>
  </>
);

export function Line({ line: { step, formula }, round }: { line: CooperLine; round: CooperRound }) {
  const [name, words] = described(step, round);
  return (
    <li class="stack tight">
      <p class="small">
        <strong>{name}.</strong> <Prose text={words} />
      </p>
      {step.kind === "points" && (
        <Rows noun="test points" items={step.points} row={(point) => pointRow(round.tested, point)} />
      )}
      {step.kind === "bounds" ? (
        <Rows noun="bounds" items={step.bounds} row={boundRow} />
      ) : (
        <p class="note">
          <Maths text={formula} lines />
        </p>
      )}
    </li>
  );
}
