/** Starts the page. The shared style sheets come first, so that a component's own can refine them. */

import "./app/theme.css";
import "./ui/ui.css";
import "./app/shell.css";
import { render } from "preact";
import { App } from "./app/App";
import { restoreTheme } from "./app/theme";
import { VIEWS } from "./app/views";
import { Session } from "./state/session";

restoreTheme();
const firstTexts = Object.fromEntries(VIEWS.map(({ name, document }) => [name, document?.firstText]));
render(<App session={new Session(firstTexts)} />, document.getElementById("page") as HTMLElement);
