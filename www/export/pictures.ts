/** The pictures that the page shows, as files. Each carries its own colours and type, so its markup stands alone. */

export interface Picture {
  description: string;
  svg: string;
}

const SVG = "http://www.w3.org/2000/svg";

function standalone(shown: Element): Picture {
  const picture = shown.cloneNode(true) as Element;
  const description = shown.getAttribute("aria-label") ?? "";
  // Dark type on no background would vanish on a dark slide.
  picture.setAttribute("style", "background: #fff");
  picture.prepend(Object.assign(document.createElementNS(SVG, "title"), { textContent: description }));
  return { description, svg: `${new XMLSerializer().serializeToString(picture)}\n` };
}

/** From the top of the page down, each once. */
export function picturesShown(): Picture[] {
  const pictures = [...document.querySelectorAll("main svg.picture")].map(standalone);
  return [...new Map(pictures.map((picture) => [picture.svg, picture])).values()];
}
