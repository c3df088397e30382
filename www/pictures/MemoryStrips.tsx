/** Symbolic heaps as strips of memory, one above another, with equal addresses in one column. */

import type { Block, Strips } from "../explorer/views";
import { shortened } from "../ui/words";
import { Canvas, Caption, captionWidth, MathText, mathWidth, PAINT } from "./drawing";

const AXIS = 22;
const ROW = 42;
const BOX = 32;
const PADDING = 12;
const GAP_WIDTH = 26;
const CELL_WIDTH = 46;
/** A stretch of up to this many cells has a tick for each. */
const MOST_TICKS = 8;
const LONGEST_LABEL = 44;

function labelOf({ text }: Block): string {
  const characters = [...text];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL).join("")}…` : text;
}

/** The left edge of each column, and the right edge of the last: every label fits its block. */
function edges({ columns, rows }: Strips, left: number): number[] {
  const widths = columns.map(({ address, cells, used }) => {
    if (!used) return GAP_WIDTH;
    const byCells = CELL_WIDTH * Math.min(1 + (Number(cells) - 1) * 0.6, 3);
    return Math.max(byCells, captionWidth(shortened(address)) + PADDING);
  });
  const blocks = rows.flatMap((row) => row.blocks).sort((a, b) => a.to - a.from - (b.to - b.from));
  for (const block of blocks) {
    const spanned = widths.slice(block.from, block.to);
    const lack = mathWidth(labelOf(block)) + 2 * PADDING - spanned.reduce((sum, width) => sum + width, 0);
    if (lack > 0) widths.splice(block.from, spanned.length, ...spanned.map((w) => w + lack / spanned.length));
  }
  let edge = left;
  return [left, ...widths.map((width) => (edge += width))];
}

function describe({ rows }: Strips): string {
  const told = rows.map(({ label, blocks, note }) => {
    return `${label}: ${[...blocks.map(labelOf), ...(note ? [note] : [])].join(", then ")}`;
  });
  return `Memory, from low addresses to high. ${told.join(". ")}.`;
}

export function MemoryStrips({ strips }: { strips: Strips }) {
  const { columns, rows } = strips;
  const left = Math.max(captionWidth("address"), ...rows.map((row) => captionWidth(row.label))) + PADDING;
  const xs = edges(strips, left);
  const x = (column: number) => xs[column] ?? left;
  const top = columns.length > 0 ? AXIS : 0;
  const height = top + rows.length * ROW;
  const noteX = (blocks: Block[]) => x(Math.max(0, ...blocks.map((block) => block.to))) + 8;
  const noteEnds = rows.map(({ blocks, note }) => noteX(blocks) + captionWidth(note ?? ""));

  const ticks = (block: Block) =>
    columns.slice(block.from, block.to).flatMap(({ cells }, offset) => {
      const column = block.from + offset;
      const parts = Number(cells) <= MOST_TICKS ? Number(cells) : 1;
      const inside = Array.from(
        { length: parts },
        (_, cell) => x(column) + ((x(column + 1) - x(column)) * cell) / parts,
      );
      return offset === 0 ? inside.slice(1) : inside;
    });

  return (
    <Canvas
      width={Math.max(x(columns.length), ...noteEnds) + 4}
      height={height}
      description={describe(strips)}
    >
      {columns.length > 0 && <Caption x={0} y={9} text="address" />}
      {columns.map(({ address, used }, column) => (
        <Caption x={x(column) + 6} y={9} text={used ? shortened(address) : "…"} />
      ))}
      {columns.length > 0 && (
        <path
          {...PAINT.guide}
          d={xs.map((at) => `M${at} 2V${height}`).join("")}
          stroke-dasharray="2 3"
          opacity="0.7"
        />
      )}
      {rows.map(({ label, blocks, note }, row) => {
        const middle = top + row * ROW + ROW / 2;
        const y = middle - BOX / 2;
        return (
          <g>
            <Caption x={0} y={middle} text={label} />
            {blocks.map((block) => {
              const box = {
                x: x(block.from) + 2,
                y,
                width: x(block.to) - x(block.from) - 4,
                height: BOX,
                rx: 5,
              };
              const halo = { x: box.x - 2, y: y - 3, width: box.width + 4, height: BOX + 6, rx: 7 };
              const marks = ticks(block).map((at) => `M${at} ${y}v4M${at} ${y + BOX}v-4`);
              return (
                <g>
                  <title>{block.text}</title>
                  {block.changed && <rect {...PAINT.changed} {...halo} stroke-width="1.5" />}
                  <rect {...PAINT[block.kind]} {...box} />
                  {marks.length > 0 && <path {...PAINT[block.kind]} d={marks.join("")} />}
                  <MathText x={box.x + box.width / 2} y={middle} text={labelOf(block)} />
                </g>
              );
            })}
            {note && <Caption x={noteX(blocks)} y={middle} text={note} />}
          </g>
        );
      })}
    </Canvas>
  );
}
