/** The views of the page. The Explorer comes with it, and any other is fetched when it is opened. */

import type { FunctionComponent } from "preact";
import { Explorer } from "../explorer/Explorer";
import { FIRST_TEXT } from "../explorer/examples";
import { FIRST_PROGRAM } from "../programs/first";
import type { ViewProps } from "../state/session";
import type { Settings } from "../state/settings";
import { lazily } from "../ui/lazily";

export interface ViewEntry {
  name: Settings["view"];
  title: string;
  Component: FunctionComponent<ViewProps>;
  /** For a view that edits a text: what a first visit shows, and the name under which it is saved. */
  document?: { firstText: string; fileName: string };
}

export const VIEWS: readonly [ViewEntry, ...ViewEntry[]] = [
  {
    name: "explorer",
    title: "Explorer",
    Component: Explorer,
    document: { firstText: FIRST_TEXT, fileName: "entailments.sli" },
  },
  {
    name: "programs",
    title: "Programs",
    Component: lazily(async () => (await import("../programs/Programs")).Programs),
    document: { firstText: FIRST_PROGRAM, fileName: "programs.hoare" },
  },
  {
    name: "course",
    title: "Course",
    Component: lazily(async () => (await import("../course/Course")).Course),
  },
];

/** What an iframe shows in place of a view that edits a text. */
export const Embed = lazily(async () => (await import("../embed/Embed")).Embed);
