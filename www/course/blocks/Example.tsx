/** A live example: an entailment or a program to edit, its verdict, and the way to the view that explains it. */

import { useState } from "preact/hooks";
import { LiveText } from "../../embed/LiveText";
import { DEFAULTS, type Settings } from "../../state/settings";
import type { Demonstration } from "../block";
import { fragmentFor } from "../links";

/** The page and the link by which the reader last left the course. */
let exit: { page: string; line: number } | undefined;

/** Brings the reader back to the example by which they left this page, if they did. */
export function returnToExample(): boolean {
  const link =
    exit?.page === document.querySelector("h1")?.textContent && document.getElementById(`open-${exit?.line}`);
  exit = undefined;
  if (!link) return false;
  link.focus({ preventScroll: true });
  link.scrollIntoView({ block: "center" });
  return true;
}

export function Example({ block, embed }: { block: Demonstration; embed: boolean }) {
  const { subject, line, isProgram } = block;
  const [settings, setSettings] = useState<Settings>({
    ...DEFAULTS,
    ...subject,
    view: isProgram ? "programs" : "explorer",
  });
  const edit = (patch: Partial<Settings>) => setSettings((before) => ({ ...before, ...patch }));
  function leave() {
    exit = embed ? undefined : { page: document.querySelector("h1")?.textContent ?? "", line };
  }
  return (
    <div class="block stack tight">
      <LiveText settings={settings} onEdit={edit} live={false} />
      <div class="row spread small">
        <a
          id={`open-${line}`}
          class="link"
          href={fragmentFor(settings)}
          target={embed ? "_blank" : undefined}
          onClick={leave}
        >
          {isProgram ? "Open in Programs" : "Open in the explorer"}
        </a>
        {settings.text !== subject.text && (
          <button type="button" class="link" onClick={() => edit({ text: subject.text })}>
            Restore the example
          </button>
        )}
      </div>
    </div>
  );
}
