/** A heap of records as boxes and arrows. It brings a graph library with it, so import it with `lazily`. */

import { useMemo } from "preact/hooks";
import type { Diagram, Vertex } from "../explorer/views";
import { counted, shortened } from "../ui/words";
import { Canvas, Caption, MathText, mathWidth, PAINT } from "./drawing";
import {
  type Arrow,
  addressOf,
  type Box,
  HEAD,
  legendOf,
  letterOf,
  NAMES,
  type Point,
  plan,
  SLOT,
} from "./layout";
import { tikz } from "./tikz";

const GROUPS = [
  ["#dfedf7", "#3d7fab"],
  ["#e0f2df", "#3f8a46"],
  ["#efe4fa", "#8555b8"],
  ["#fdf0b8", "#a97c00"],
  ["#fbe1ec", "#b8477a"],
  ["#d8f2f0", "#23857f"],
].map(([fill, stroke], place) => ({ class: `paint-group paint-group-${place}`, fill, stroke }));

const CORNER = 8;
const ROW = 26;
/** The legend wraps at the width of the boxes, or at this. */
const LEGEND_WIDTH = 300;

const paintOf = (group: number | undefined) =>
  group === undefined ? PAINT.cell : GROUPS[group % GROUPS.length];

function describe(diagram: Diagram, arrows: Arrow[]): string {
  const { variables, records, groups } = diagram;
  const told = (record: Vertex) => {
    const values = record.slots.map(
      ({ value, target }) => `${target ? "a pointer to " : ""}${shortened(value)}`,
    );
    const owner = record.group === undefined ? "" : `, in ${groups[record.group]?.text},`;
    return `${addressOf(record)}${owner} ${values.length > 0 ? `holds ${values.join(" and ")}` : "has no cell"}`;
  };
  const store = variables.map(({ name, value }) => `${name.text} is ${value.replace(/\d+/g, shortened)}`);
  const cycle = arrows.some(({ closesCycle }) => closesCycle) ? " The pointers form a cycle." : "";
  return `Store: ${store.join(", ") || "no variables"}. Heap: ${records.map(told).join("; ") || "empty"}.${cycle}`;
}

/** The line through the points with its corners rounded, and a head that points right. */
function pathOf({ points }: Arrow): string {
  const towards = (from: Point, to: Point) => {
    const share = Math.min(0.5, CORNER / (Math.hypot(to.x - from.x, to.y - from.y) || 1));
    return `${from.x + (to.x - from.x) * share} ${from.y + (to.y - from.y) * share}`;
  };
  const steps = points.map((point, at) => {
    const [before, after, here] = [points[at - 1], points[at + 1], `${point.x} ${point.y}`];
    if (!before) return `M${here}`;
    return after ? `L${towards(point, before)}Q${here} ${towards(point, after)}` : `L${here}m-6-4l6 4l-6 4`;
  });
  return steps.join("");
}

function Record({ box: { record, names, x, y, height }, width }: { box: Box; width: number }) {
  const [frame, middle] = [{ x, y, width, height, rx: 4 }, x + width / 2];
  return (
    <g>
      {record.slots.length > 0 ? (
        <rect {...paintOf(record.group)} {...frame} />
      ) : (
        <>
          <rect {...PAINT.guide} {...frame} stroke-dasharray="4 3" />
          <Caption x={middle} y={y + SLOT / 2} text="no cell" anchor="middle" />
        </>
      )}
      {record.slots.map(({ value, target }, slot) => (
        <>
          {slot > 0 && <path {...paintOf(record.group)} d={`M${x} ${y + slot * SLOT}h${width}`} />}
          <MathText x={middle - (target ? 3 : 0)} y={y + (slot + 0.5) * SLOT} text={shortened(value)} />
          {target && (
            <circle
              {...PAINT.pointer}
              cx={x + width - 7}
              cy={y + (slot + 0.5) * SLOT}
              r="1.2"
              stroke-width="2.6"
            />
          )}
        </>
      ))}
      {record.marked && <rect {...PAINT.blamed} {...frame} stroke-width="2.5" />}
      <Caption x={x + 1} y={y - HEAD / 2} text={addressOf(record)} />
      {record.group !== undefined && (
        <Caption x={x + width - 1} y={y - HEAD / 2} text={letterOf(record.group)} anchor="end" />
      )}
      {names && (
        <>
          <MathText x={middle} y={y - HEAD - NAMES / 2} text={names.text} />
          <path
            {...PAINT.pointer}
            stroke-width="1.5"
            d={`M${middle} ${y - HEAD - 1}V${y - 1}m-4-6l4 6l4-6`}
          />
        </>
      )}
    </g>
  );
}

export function BoxesAndArrows({ diagram }: { diagram: Diagram }) {
  const planned = useMemo(() => plan(diagram), [diagram]);
  const { boxes, arrows, boxWidth } = planned;
  let [x, y, width] = [
    0,
    Math.max(planned.height, boxes.length > 0 ? 0 : SLOT) + 4,
    Math.max(planned.width, 110),
  ];
  const legend = legendOf(diagram).map((item, place) => {
    const length = mathWidth(item.label.text) + (item.group === undefined ? 0 : ROW);
    if (place === 0 || x + length > Math.max(planned.width, LEGEND_WIDTH)) [x, y] = [2, y + ROW];
    const placed = { ...item, x, y: y - ROW / 2 };
    width = Math.max(width, x + length + 4);
    x += length + 20;
    return placed;
  });
  return (
    <div class="stack tight">
      <Canvas width={width} height={y} description={describe(diagram, arrows)} tikz={tikz(diagram, planned)}>
        {boxes.length === 0 && <Caption x={2} y={SLOT / 2} text="The heap is empty." />}
        {boxes.map((box) => (
          <Record box={box} width={boxWidth} />
        ))}
        {arrows.map((arrow) => (
          <path {...PAINT.pointer} stroke-width={arrow.closesCycle ? 2.2 : 1.5} d={pathOf(arrow)} />
        ))}
        {legend.map(({ group, label, x, y }) => (
          <g>
            {group !== undefined && (
              <>
                <rect {...paintOf(group)} x={x} y={y - 10} width="20" height="20" rx="4" />
                <Caption x={x + 10} y={y} text={letterOf(group)} anchor="middle" />
              </>
            )}
            <MathText x={x + (group === undefined ? 0 : ROW)} y={y} text={label.text} anchor="start" />
          </g>
        ))}
      </Canvas>
      {diagram.omitted && <p class="small muted">Not drawn: {counted(diagram.omitted, "more cell")}.</p>}
    </div>
  );
}
