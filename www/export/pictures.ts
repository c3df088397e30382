/** The pictures that the page shows, as files. Each carries its own colours and type, so its markup stands alone. */

export interface Picture {
  description: string;
  svg: string;
  tikz: string | null;
}

const SVG = "http://www.w3.org/2000/svg";

export function standalone(shown: Element): Picture {
  const picture = shown.cloneNode(true) as Element;
  const description = shown.getAttribute("aria-label") ?? "";
  picture.removeAttribute("data-tikz");
  // Dark type on no background would vanish on a dark slide.
  picture.setAttribute("style", "background: #fff");
  picture.prepend(Object.assign(document.createElementNS(SVG, "title"), { textContent: description }));
  const svg = `${new XMLSerializer().serializeToString(picture)}\n`;
  return { description, svg, tikz: shown.getAttribute("data-tikz") };
}

/** From the top of the page down, each once. */
export function picturesShown(): Picture[] {
  const pictures = [...document.querySelectorAll("main svg.picture")].map(standalone);
  return [...new Map(pictures.map((picture) => [picture.svg, picture])).values()];
}
