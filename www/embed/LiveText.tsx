/** A text to edit with its verdict under it, and little else: what a lesson's example and an embedded page show. */

import type { ComponentChildren } from "preact";
import { Editor } from "../editor/Editor";
import { Evidence } from "../explorer/verdict/Evidence";
import { Notes } from "../explorer/verdict/Notes";
import { type Check, useCheck } from "../explorer/verdict/useCheck";
import { Verdict } from "../explorer/verdict/Verdict";
import type { Settings } from "../state/settings";
import { lazily } from "../ui/lazily";
import "./embed.css";

const LiveProgram = lazily(async () => (await import("../programs/LiveProgram")).LiveProgram);

interface Props {
  settings: Settings;
  onEdit: (patch: Partial<Settings>) => void;
  /** Whether its verdict is the page's one status. */
  live: boolean;
  /** What follows the verdict of an entailment. */
  children?: (check: Check) => ComponentChildren;
}

function LiveEntailment({ settings, onEdit, live, children }: Props) {
  const check = useCheck(settings, (entailment) => onEdit({ entailment, step: [] }));
  return (
    <>
      <Editor
        compact
        label="Entailment"
        text={settings.text}
        annotations={check.annotations}
        onCursor={check.setCursor}
        onText={(text, cursor) => {
          onEdit({ text, step: [] });
          check.setCursor(cursor);
        }}
      />
      <Notes check={check} />
      <div aria-live={live ? undefined : "polite"}>
        <Verdict check={check} live={live} />
      </div>
      {check.withoutZ3 && <p class="note tone-unknown small">{check.withoutZ3}</p>}
      <Evidence check={check} />
      {children?.(check)}
    </>
  );
}

export function LiveText(props: Props) {
  return (
    <div class="live-text stack tight">
      {props.settings.view === "programs" ? <LiveProgram {...props} /> : <LiveEntailment {...props} />}
    </div>
  );
}
