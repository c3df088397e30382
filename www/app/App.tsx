/** The shell around a view: the header, notices, and the footer. Embedded in another page, it has only notices. */

import { useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";
import { type Offline, startOffline } from "../engine/offline";
import { reload } from "../state/leaving";
import type { Session } from "../state/session";
import { messageOf } from "../ui/words";
import { Actions } from "./Actions";
import { Foot } from "./Foot";
import { Embed, VIEWS } from "./views";

function Notice({ text, action, onAction }: { text: string; action: string; onAction: () => void }) {
  return (
    <div class="note tone-unknown row spread">
      <span role="alert">{text}</span>
      <button type="button" class="button" onClick={onAction}>
        {action}
      </button>
    </div>
  );
}

export function App({ session }: { session: Session }) {
  const [state, setState] = useState(session.state);
  const [trouble, setTrouble] = useState<string>();
  const [offline, setOffline] = useState<Offline>({});
  const [fault, recover] = useErrorBoundary();
  useLayoutEffect(() => session.subscribe(() => setState(session.state)), [session]);
  useLayoutEffect(() => startOffline(setOffline), []);

  const { embed } = state.settings;
  const view = VIEWS.find(({ name }) => name === state.settings.view) ?? VIEWS[0];
  const Shown = embed && view.document ? Embed : view.Component;
  return (
    <div class={embed ? "shell embedded" : "shell"}>
      {!embed && (
        <header>
          <span class="wordmark">
            <img src="icon.svg" alt="" width="26" height="26" />
            heapfold
          </span>
          <nav aria-label="Views">
            {VIEWS.map(({ name, title }) => (
              <button
                type="button"
                aria-current={name === view.name ? "page" : undefined}
                onClick={() => session.show(name)}
              >
                {title}
              </button>
            ))}
          </nav>
          <Actions session={session} state={state} view={view} onTrouble={setTrouble} />
        </header>
      )}
      <main class="stack">
        {state.notice && <Notice text={state.notice} action="Dismiss" onAction={() => session.dismiss()} />}
        {trouble && <Notice text={trouble} action="Dismiss" onAction={() => setTrouble(undefined)} />}
        {offline.hasUpgrade && !embed && (
          <Notice text="A new release of heapfold is ready." action="Reload" onAction={reload} />
        )}
        {fault ? (
          <Notice
            text={`The page could not draw this (${messageOf(fault)}). Your text is kept.`}
            action="Try again"
            onAction={recover}
          />
        ) : (
          <Shown session={session} state={state} />
        )}
      </main>
      {!embed && <Foot offline={offline} />}
    </div>
  );
}
