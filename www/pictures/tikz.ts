/** A diagram of boxes and arrows as a `tikzpicture`, which needs the package tikz and none of its libraries. */

import type { Diagram } from "../../pkg/wasm/heapfold";
import { shortened } from "../ui/words.ts";
import { addressOf, HEAD, legendOf, letterOf, NAMES, type Plan, type Point, SLOT } from "./layout.ts";

const TINTS = ["blue", "green", "violet", "yellow", "red", "cyan"];

const at = ({ x, y }: Point) => `(${Math.round(x)},${Math.round(y)})`;
const words = (text: string) => text.replaceAll("…", "\\dots{}");
const fill = (group: number | undefined) =>
  `fill=${group === undefined ? "orange" : TINTS[group % TINTS.length]}!15`;

export function tikz(diagram: Diagram, { boxes, arrows, boxWidth, height }: Plan): string {
  const lines: string[] = [];
  for (const { record, x, y, names, height } of boxes) {
    const [right, middle] = [x + boxWidth, x + boxWidth / 2];
    const outline = (style: string) =>
      lines.push(`\\draw[${style}] ${at({ x, y })} rectangle ${at({ x: right, y: y + height })};`);
    outline(record.slots.length > 0 ? fill(record.group) : "dashed, gray");
    for (const [slot, { value }] of record.slots.entries()) {
      const top = y + slot * SLOT;
      if (slot > 0) lines.push(`\\draw ${at({ x, y: top })} -- ${at({ x: right, y: top })};`);
      lines.push(`\\node at ${at({ x: middle, y: top + SLOT / 2 })} {${words(shortened(value))}};`);
    }
    if (record.marked) outline("red, very thick");
    lines.push(`\\node[above right, tag] at ${at({ x, y })} {${words(addressOf(record))}};`);
    if (record.group !== undefined) {
      lines.push(`\\node[above left, tag] at ${at({ x: right, y })} {${letterOf(record.group)}};`);
    }
    if (!names) continue;
    lines.push(`\\node at ${at({ x: middle, y: y - HEAD - NAMES / 2 })} {$${names.latex}$};`);
    lines.push(`\\draw[->] ${at({ x: middle, y: y - HEAD })} -- ${at({ x: middle, y })};`);
  }
  for (const { points, closesCycle } of arrows) {
    lines.push(
      `\\draw[->, rounded corners=3pt${closesCycle ? ", thick" : ""}] ${points.map(at).join(" -- ")};`,
    );
  }
  for (const [row, { label, group }] of legendOf(diagram).entries()) {
    const [style, letter] = group === undefined ? ["", ""] : [`, ${fill(group)}`, `${letterOf(group)}: `];
    lines.push(
      `\\node[right${style}] at ${at({ x: 20, y: height + 20 + row * SLOT })} {${letter}$${label.latex}$};`,
    );
  }
  const options = "x=0.6pt, y=-0.6pt, >=stealth, tag/.style={inner sep=1.5pt, font=\\scriptsize}";
  return `\\begin{tikzpicture}[${options}]\n${lines.map((line) => `  ${line}\n`).join("")}\\end{tikzpicture}\n`;
}
