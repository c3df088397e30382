/**
 * Where the boxes and arrows of a diagram go. The SVG and the TikZ are both drawn from this.
 *
 * A search from the variables finds the pointers that close a cycle. dagre sets the records in columns along the
 * others, so those all run to the right. One that closes a cycle runs back underneath, and up between two columns.
 */

import { Graph, layout } from "@dagrejs/dagre";
import type { Diagram, Label, Pointee, Vertex } from "../../pkg/wasm/heapfold";
import { emsOf } from "../math/pieces.ts";
import { shortened } from "../ui/words.ts";

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  record: Vertex;
  height: number;
  /** The variables that point to it. */
  names: Label | undefined;
}

export interface Arrow {
  points: Point[];
  closesCycle: boolean;
}

export interface Plan {
  width: number;
  height: number;
  boxWidth: number;
  boxes: Box[];
  arrows: Arrow[];
}

export const SLOT = 28;
/** Above a box stands its address, and above that its variables. */
export const HEAD = 17;
export const NAMES = 27;
const LANE = 9;
const MARGIN = 14;
/** How far an arrow runs straight as it leaves a box, and as it comes to one. */
const STUB = 12;

export const addressOf = ({ address, last }: Vertex) =>
  shortened(address) + (last ? `…${shortened(last)}` : "");

/** A group has a letter as well as a colour. */
export const letterOf = (group: number) =>
  String.fromCharCode(65 + (group % 26)) + (group < 26 ? "" : Math.floor(group / 26));

/** A variable that points into a record is shown by how far the record's start lies before it. */
function namesOf({ variables, records }: Diagram, place: number): Label | undefined {
  const labels = variables.flatMap(({ name, value, target }) => {
    if (target?.record !== place) return [];
    const offset = BigInt(value) - BigInt(records[place]?.address ?? value);
    return offset ? { text: `${name.text}−${offset}`, latex: `${name.latex}-${offset}` } : name;
  });
  const joined = (form: keyof Label) => labels.map((label) => label[form]).join(", ");
  return labels.length > 0 ? { text: joined("text"), latex: joined("latex") } : undefined;
}

interface Link {
  from: Pointee;
  to: Pointee;
  closesCycle: boolean;
}

function linksOf({ variables, records }: Diagram): Link[] {
  const links: Link[] = [];
  const isOpen = new Map<number, boolean>();
  function visit(record: number) {
    if (isOpen.has(record)) return;
    isOpen.set(record, true);
    for (const [slot, { target }] of records[record]?.slots.entries() ?? []) {
      if (!target) continue;
      links.push({ from: { record, slot }, to: target, closesCycle: isOpen.get(target.record) === true });
      visit(target.record);
    }
    isOpen.set(record, false);
  }
  for (const record of [...variables.flatMap(({ target }) => target?.record ?? []), ...records.keys()])
    visit(record);
  return links;
}

export function plan(diagram: Diagram): Plan {
  const links = linksOf(diagram);
  const textWidths = diagram.records.flatMap((record) => [
    addressOf(record).length * 15 + 16,
    ...record.slots.map(({ value }) => emsOf(shortened(value)) * 17 + 24),
  ]);
  const boxWidth = Math.ceil(Math.max(48, ...textWidths));
  const boxes = diagram.records.map((record, place): Box => {
    const height = Math.max(1, record.slots.length) * SLOT;
    return { record, height, names: namesOf(diagram, place), x: 0, y: 0 };
  });
  const box = ({ record }: Pointee) => boxes[record] as Box;

  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", ranksep: 42, nodesep: 4, edgesep: 10, marginx: MARGIN + STUB });
  // The same room above and below keeps the boxes of a list level.
  const room = boxes.some(({ names }) => names) ? HEAD + NAMES : HEAD;
  for (const [place, { height, names }] of boxes.entries()) {
    const width = Math.max(boxWidth, emsOf(names?.text ?? "") * 17 - 30);
    graph.setNode(String(place), { width, height: height + room + LANE });
  }
  const edge = ({ from, to }: Link) => ({
    v: String(from.record),
    w: String(to.record),
    name: String(from.slot),
  });
  const forward = links.filter(({ closesCycle }) => !closesCycle);
  for (const link of forward) graph.setEdge(edge(link), {});
  if (boxes.length > 0) layout(graph);
  for (const [place, placed] of boxes.entries()) {
    const { x = 0, y = 0 } = graph.node(String(place));
    Object.assign(placed, { x: x - boxWidth / 2, y: y + (room - placed.height - LANE) / 2 });
  }

  const start = (at: Pointee) => ({ x: box(at).x + boxWidth - 7, y: box(at).y + (at.slot + 0.5) * SLOT });
  const end = (at: Pointee) => ({ x: box(at).x - 1, y: box(at).y + (at.slot + 0.5) * SLOT });
  const arrows = forward.map((link): Arrow => {
    const [first, last] = [start(link.from), end(link.to)];
    const bends: Point[] = graph.edge(edge(link)).points.slice(1, -1);
    // Between two columns dagre has a point too. Those inside a column keep the arrow clear of its boxes.
    const passes = bends
      .filter((_, at) => at % 2 === 1)
      .flatMap(({ x, y }) => [-1, 1].map((side) => ({ x: x + (side * boxWidth) / 2, y })));
    const points = [
      first,
      { ...first, x: first.x + STUB + 4 },
      ...passes,
      { ...last, x: last.x - STUB },
      last,
    ];
    return { points, closesCycle: false };
  });
  const span = ({ from, to }: Link) => box(from).x - box(to).x;
  const closing = links
    .filter(({ closesCycle }) => closesCycle)
    .sort((one, other) => span(one) - span(other));
  for (const [count, { from, to }] of closing.entries()) {
    const [first, last] = [start(from), end(to)];
    const [right, left] = [first.x + 7 + STUB + (count % 3) * 3, last.x - STUB - 4 - (count % 3) * 3];
    const corners = boxes.map(({ x, y, height }) => ({ x, y: y + height }));
    const inTheWay = [...corners, ...arrows.flatMap(({ points }) => points)].filter(
      ({ x }) => left <= x && x <= right,
    );
    const y = Math.max(...inTheWay.map((point) => point.y)) + LANE + 3;
    const tip = { ...last, y: last.y + 7 };
    const points = [first, { ...first, x: right }, { x: right, y }, { x: left, y }, { ...tip, x: left }, tip];
    arrows.push({ points, closesCycle: true });
  }

  const ends = [
    ...boxes.map(({ x, y, height, names }) => ({
      x: x + Math.max(boxWidth + MARGIN, (boxWidth + emsOf(names?.text ?? "") * 17) / 2),
      y: y + height,
    })),
    ...arrows.flatMap(({ points }) => points),
  ];
  const reach = (axis: keyof Point) => Math.ceil(Math.max(0, ...ends.map((point) => point[axis]))) + 4;
  return { width: reach("x"), height: reach("y"), boxWidth, boxes, arrows };
}

/** What stands under the boxes: each group, and then the variables that point to no box. */
export function legendOf({ groups, variables }: Diagram): { group?: number; label: Label }[] {
  const values = variables.flatMap(({ name, value, target }) => {
    if (target) return [];
    const shown = value.replace(/\d+/g, shortened);
    const latex = shown.replace("…", "\\dots ").replace(/ \(.*?\)|nil/g, (words) => `\\mbox{${words}}`);
    return { label: { text: `${name.text} = ${shown}`, latex: `${name.latex} = ${latex}` } };
  });
  return [...groups.map((label, group) => ({ label, group })), ...values];
}
