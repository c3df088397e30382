/** Starts the page. The shared style sheets come first, so that a component's own can refine them. */

import "./app/theme.css";
import "./ui/ui.css";
import "./app/shell.css";
import { render } from "preact";
import { App } from "./app/App";
import { restoreTheme } from "./app/theme";
import { VIEWS } from "./app/views";
import { Session } from "./state/session";

function start(): void {
  restoreTheme();
  const firstTexts = Object.fromEntries(VIEWS.map(({ name, document }) => [name, document?.firstText]));
  const session = new Session(firstTexts);
  const page = document.getElementById("page") as HTMLElement;

  // Running the modules, building the page and laying it out take a task each, so that none is long. The editor
  // measures itself as it is made, which costs nothing while the page is hidden.
  for (const face of document.fonts) face.load().catch(() => undefined);
  setTimeout(() => {
    page.hidden = true;
    page.replaceChildren();
    render(<App session={session} />, page);
    setTimeout(() => page.removeAttribute("hidden"));
  });
}

// `browser-check.js` makes this line an alert in a browser that cannot run the page.
if (!document.querySelector("#loading[role=alert]")) start();
