/** The header's buttons: drafts, files, the theme and Share. */

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { engines } from "../explorer/views";
import { isSmtLib, onFileDropped, pickFile, readDocument, saveFile } from "../state/files";
import type { ViewProps } from "../state/session";
import { Icon } from "../ui/Icon";
import { lazily } from "../ui/lazily";
import { Popover } from "../ui/Popover";
import { toggleTheme } from "./theme";
import { VIEWS, type ViewEntry } from "./views";

const ExportPanel = lazily(async () => (await import("../export/ExportPanel")).ExportPanel);
const Documents = lazily(async () => (await import("../documents/Documents")).Documents);

interface Props extends ViewProps {
  view: ViewEntry;
  onTrouble: (message: string | undefined) => void;
}

function Link({ session }: Pick<Props, "session">) {
  const [link] = useState(() => session.link());
  const [message, setMessage] = useState("");
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!("url" in link)) return;
    field.current?.select();
    (async () => navigator.clipboard.writeText(link.url))().then(
      () => setMessage("Link copied. It opens this text, with these settings, at this step."),
      () => setMessage("The browser refused to copy, so copy the link from here."),
    );
  }, [link]);
  if (!("url" in link)) return <p role="alert">{link.error}</p>;
  return (
    <>
      <p role="alert">{message}</p>
      <input ref={field} readOnly aria-label="Link" value={link.url} />
      {session.state.settings.lessonText.includes("solution:") && (
        <p class="note tone-unknown">This link holds the solutions. For homework, use “Set as homework”.</p>
      )}
    </>
  );
}

export function Actions({ session, state, view, onTrouble }: Props) {
  async function open(file: File | undefined) {
    if (!file) return;
    const outcome = await readDocument(engines.views, file);
    onTrouble(outcome.kind === "failed" ? outcome.message : undefined);
    if (outcome.kind !== "done") return;
    const extension = isSmtLib(file) ? ".sli" : file.name.slice(file.name.lastIndexOf(".")).toLowerCase();
    const owner = VIEWS.find(({ document }) => document?.fileName.endsWith(extension)) ?? view;
    session.navigate({ view: owner.name, text: outcome.value });
  }
  const { document } = view;
  useLayoutEffect(() => (document ? onFileDropped(open) : undefined), [view]);

  return (
    <div class="actions row">
      {document && (
        <>
          <Popover label="My drafts" class="button quiet">
            {(close) => <Documents session={session} onDone={close} />}
          </Popover>
          <button type="button" class="button quiet" onClick={async () => open(await pickFile(""))}>
            Open
          </button>
          <button
            type="button"
            class="button quiet"
            onClick={() => saveFile(document.fileName, state.settings.text)}
          >
            Save
          </button>
        </>
      )}
      <button
        type="button"
        class="button quiet"
        aria-label="Switch between light and dark"
        title="Light or dark"
        onClick={toggleTheme}
      >
        <Icon name="theme" />
      </button>
      <Popover label="Export" class="button quiet">
        {() => <ExportPanel session={session} state={state} />}
      </Popover>
      <Popover label="Share" class="button primary">
        {() => <Link session={session} />}
      </Popover>
    </div>
  );
}
