/**
 * What the pictures share.
 *
 * Invariant: a picture is complete without the page. Its colours and type are attributes, for a light
 * background, and the page's style sheet overrides them by class; so its markup is a standalone SVG file.
 */

import type { ComponentChildren } from "preact";
import { emsOf, pieces } from "../math/pieces";
import { Scroller } from "../ui/Scroller";
import "./pictures.css";

export const PAINT = {
  cell: { class: "paint-cell", fill: "#fbeadb", stroke: "#b96f2c" },
  array: { class: "paint-array", fill: "#dfedf7", stroke: "#3d7fab" },
  plain: { class: "paint-plain", fill: "#f5f4ef", stroke: "#8b8f98" },
  changed: { class: "paint-changed", fill: "#fdf0b8", stroke: "#a97c00" },
  blamed: { class: "paint-blamed", fill: "none", stroke: "#a82a3c" },
  guide: { class: "paint-guide", fill: "none", stroke: "#8b8f98" },
  pointer: { class: "paint-pointer", fill: "none", stroke: "#2f54b5" },
};

const MATH_SIZE = 17;
const CAPTION_SIZE = 12;
/** In the page a picture is this much larger than its file, and grows with the type. */
const PAGE_SCALE = 1.1;
/** A picture shrinks this far to fit, and scrolls beyond that. */
const SMALLEST_SCALE = 0.72;

export const mathWidth = (text: string) => emsOf(text) * MATH_SIZE;
export const captionWidth = (text: string) => text.length * CAPTION_SIZE * 0.6;

interface TextProps {
  x: number;
  /** The middle of the line. */
  y: number;
  text: string;
  anchor?: "start" | "middle" | "end";
}

const STYLES = { name: { "font-style": "italic" }, index: { "font-size": "70%", "baseline-shift": "-15%" } };

export function MathText({ x, y, text, anchor = "middle" }: TextProps) {
  return (
    <text
      class="paint-math"
      x={x}
      y={y + MATH_SIZE * 0.3}
      fill="#1e2430"
      font-family="'STIX Two Text', 'STIX Two Math', 'Cambria Math', serif"
      font-size={MATH_SIZE}
      text-anchor={anchor}
    >
      {pieces(text).map(({ kind, text }) =>
        kind === "upright" ? text : <tspan {...STYLES[kind]}>{text}</tspan>,
      )}
    </text>
  );
}

export function Caption({ x, y, text, anchor = "start" }: TextProps) {
  return (
    <text
      class="paint-caption"
      x={x}
      y={y + CAPTION_SIZE * 0.35}
      fill="#585f6d"
      font-family="Inter, system-ui, sans-serif"
      font-size={CAPTION_SIZE}
      text-anchor={anchor}
    >
      {text}
    </text>
  );
}

interface CanvasProps {
  width: number;
  height: number;
  /** What the picture shows, for a reader who cannot see it. */
  description: string;
  /** The same picture for LaTeX, which the export offers. */
  tikz?: string;
  children: ComponentChildren;
}

export function Canvas({ width, height, description, tikz, children }: CanvasProps) {
  return (
    <Scroller label="Picture">
      <svg
        class="picture"
        role="img"
        aria-label={description}
        data-tikz={tikz}
        viewBox={`0 0 ${Math.ceil(width)} ${height}`}
        width={Math.ceil(width)}
        height={height}
        style={{
          width: `${(width * PAGE_SCALE) / 16}rem`,
          minWidth: `${Math.round(width * SMALLEST_SCALE)}px`,
        }}
      >
        {children}
      </svg>
    </Scroller>
  );
}
