// One small log-log chart for each family, as SVG.

import { time } from "./report.mjs";

/** @typedef {{ family: string, size: number, heapfold?: number, z3?: number }} Point Times are in µs. */

const [WIDTH, HEIGHT, LEFT, TOP, COLUMNS] = [200, 150, 60, 64, 3];
const [STEP_X, STEP_Y] = [WIDTH + LEFT + 12, HEIGHT + 62];
const DECADES = 7;
export const SOLVERS = /** @type {const} */ (["heapfold", "z3"]);
const SERIES = { heapfold: 'stroke="#1f5fa8"', z3: 'stroke="#b4531a" stroke-dasharray="5 3"' };

/** @param {number | string} x @param {number} y @param {number | string} words */
const text = (x, y, words, anchor = "middle", more = "") =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" ${more}>${String(words).replace(/[<&]/g, "")}</text>`;

/** @param {string} name @param {number[]} sizes @param {Point[]} points */
function chart(name, sizes, points) {
  /** @param {number} size */
  const x = (size) =>
    ((WIDTH * Math.log(size / sizes[0])) / Math.log(sizes[sizes.length - 1] / sizes[0])).toFixed(1);
  /** @param {number} micros */
  const y = (micros) => (HEIGHT * (1 - Math.log10(Math.max(micros, 1)) / DECADES)).toFixed(1);
  const grid = Array.from({ length: DECADES + 1 }, (_, decade) => 10 ** decade).map(
    (micros) =>
      `<path d="M0 ${y(micros)}h${WIDTH}" stroke="#e3e3e3"/>${text(-7, Number(y(micros)) + 4, time(micros), "end")}`,
  );
  const lines = SOLVERS.map((solver) => {
    const places = points.flatMap(({ size, [solver]: micros }) =>
      micros === undefined ? [] : [[x(size), y(micros)]],
    );
    const dots = places.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="2" stroke-dasharray="none"/>`);
    return `<g ${SERIES[solver]} stroke-width="2" fill="none"><polyline points="${places.join(" ")}"/>${dots.join("")}</g>`;
  });
  const labels = sizes.map((size) => text(x(size), HEIGHT + 16, size));
  return [
    text(WIDTH / 2, -12, name, "middle", 'font-weight="bold" font-size="13"'),
    ...grid,
    ...labels,
    ...lines,
  ].join("\n");
}

/** @param {string[]} names @param {number[]} sizes @param {Point[]} points */
export function plot(names, sizes, points) {
  const charts = names.map((name, index) => {
    const place = [LEFT + (index % COLUMNS) * STEP_X, TOP + Math.floor(index / COLUMNS) * STEP_Y];
    return `<g transform="translate(${place})">\n${chart(
      name,
      sizes,
      points.filter(({ family }) => family === name),
    )}\n</g>`;
  });
  const legend = Object.entries(SERIES).map(
    ([solver, style], index) =>
      `<path d="M${LEFT + index * 110} 18h28" ${style} stroke-width="2"/>${text(LEFT + index * 110 + 34, 22, solver, "start")}`,
  );
  const [width, height] = [COLUMNS * STEP_X + 10, Math.ceil(names.length / COLUMNS) * STEP_Y + 32];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" fill="#333">`,
    "<title>Time against size for each family</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...legend,
    text(width - 22, 22, "Time against size. A line ends where the solver ran out of time.", "end"),
    ...charts,
    "</svg>\n",
  ].join("\n");
}
