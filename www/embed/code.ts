/** The HTML that puts the embedded view in another page. */

import type { View } from "../state/settings";

/** In CSS pixels: room for a verdict and a small countermodel, or for a stretch of a lesson. */
const HEIGHTS: Record<View, number> = { explorer: 380, programs: 560, course: 640 };

export function embedCode(url: string, view: View): string {
  const source = url.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  return `<iframe src="${source}" title="heapfold" height="${HEIGHTS[view]}" style="width: 100%; border: 0"></iframe>`;
}
