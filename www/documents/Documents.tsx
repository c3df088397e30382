/** What the browser keeps: named documents, the deleted ones, the last drafts, and the backup of them all. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import {
  type Contents,
  changeDocument,
  type Document,
  eraseDocument,
  loadDocuments,
  nameOf,
} from "../state/documents";
import { pickFile, saveFile } from "../state/files";
import type { Session } from "../state/session";
import type { View } from "../state/settings";
import { askToPersist } from "../state/storage";
import { Fold } from "../ui/Fold";
import { useAnswer } from "../ui/useAnswer";
import { restoreBackup, writeBackup } from "./backup";
import "./documents.css";

const KINDS: Record<View, string> = { explorer: "Entailments", programs: "Program", course: "Lesson" };

/** Several times what any browser lets a page store. */
const MOST_BACKUP_BYTES = 64 << 20;

interface Props {
  session: Session;
  /** Called once something has been opened. */
  onDone?: () => void;
  /** Whether to list lessons alone. */
  lessons?: boolean;
}

function Details({ document: { settings, edited } }: { document: Document }) {
  const when = new Date(edited).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <span class="small muted">
      {KINDS[settings.view]}, {when}
    </span>
  );
}

function Renaming({ name, onName }: { name: string; onName: (name: string) => void }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <form
      class="row"
      onSubmit={(event) => {
        event.preventDefault();
        onName(field.current?.value.trim() ?? "");
      }}
    >
      <input ref={field} class="field" aria-label="Name" maxLength={80} defaultValue={name} />
      <button type="submit" class="button">
        Save the name
      </button>
    </form>
  );
}

function Backup({
  session,
  say,
  isEmpty,
}: {
  session: Session;
  say: (news: string) => void;
  isEmpty: boolean;
}) {
  const persistent = useAnswer(isEmpty ? undefined : "asked", askToPersist).value;
  function backUp() {
    const { settings, source } = session.state;
    saveFile(
      "heapfold-backup.json",
      writeBackup(source === "draft" ? settings : undefined),
      "application/json",
    );
  }
  async function restore() {
    const file = await pickFile(".json");
    if (!file) return;
    if (file.size > MOST_BACKUP_BYTES) return say("That file is past the limit of 64 MiB for a backup.");
    say(restoreBackup(await file.text().catch(() => "")));
  }
  return (
    <>
      <div class="row">
        <button type="button" class="button" onClick={backUp}>
          Back up everything
        </button>
        <button type="button" class="button" onClick={restore}>
          Restore a backup
        </button>
      </div>
      {persistent === false && (
        <p class="small muted">This browser may clear its storage when it needs room, so keep a backup.</p>
      )}
    </>
  );
}

export function Documents({ session, onDone, lessons = false }: Props) {
  const [news, setNews] = useState<{ text: string; undo?: Contents }>({ text: "" });
  const [renaming, setRenaming] = useState<string>();
  const report = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    const changed = () => setNews((before) => ({ ...before }));
    addEventListener("storage", changed);
    return () => removeEventListener("storage", changed);
  }, []);

  /** The button that was pressed is gone, so the focus goes to what is said about it. */
  function say(text: string, undo?: Contents) {
    report.current?.focus();
    setRenaming(undefined);
    setNews({ text, undo });
  }
  function change(document: Document, patch: Partial<Contents>, done: string) {
    if (changeDocument(document, patch)) say(done, patch.deleted ? document : undefined);
    else say("That could not be stored: the storage is full, or another tab has just changed the document.");
  }
  const bringBack = (document: Document) =>
    change(document, { deleted: false }, `“${nameOf(document)}” is back.`);
  function open(settings: Document["settings"]) {
    session.restore(settings);
    onDone?.();
  }

  const all = loadDocuments().filter(({ settings }) => !lessons || settings.view === "course");
  const [kept, deleted] = [all.filter((it) => !it.deleted), all.filter((it) => it.deleted)];
  const undoable = deleted.find(({ edited }) => edited === news.undo?.edited);
  const drafts = session.drafts().filter(({ view }) => !lessons || view === "course");
  const action = (label: string, document: Document, onClick: () => void) => (
    <button type="button" class="link small" aria-label={`${label}: ${nameOf(document)}`} onClick={onClick}>
      {label}
    </button>
  );
  return (
    <div class="documents stack tight">
      {kept.length > 0 && (
        <ul class="plain" aria-label="Documents">
          {kept.map((document) => (
            <li key={document.key}>
              {renaming === document.key ? (
                <Renaming
                  name={nameOf(document)}
                  onName={(name) => change(document, { name }, "The name is saved.")}
                />
              ) : (
                <>
                  <span class="document">
                    <button type="button" class="link" onClick={() => open(document.settings)}>
                      {nameOf(document)}
                    </button>
                    <Details document={document} />
                  </span>
                  {action("Rename", document, () => setRenaming(document.key))}
                  {action("Delete", document, () =>
                    change(document, { deleted: true }, `“${nameOf(document)}” was deleted.`),
                  )}
                </>
              )}
            </li>
          ))}
        </ul>
      )}
      {deleted.length > 0 && (
        <Fold summary={`Deleted or overwritten (${deleted.length})`} class="small">
          <ul class="plain">
            {deleted.map((document) => (
              <li key={document.key}>
                <span class="document">
                  {nameOf(document)} <Details document={document} />
                </span>
                {action("Bring back", document, () => bringBack(document))}
                {action("Delete for good", document, () => {
                  if (!confirm(`Delete “${nameOf(document)}” for good? This cannot be undone.`)) return;
                  eraseDocument(document);
                  say(`“${nameOf(document)}” is gone for good.`);
                })}
              </li>
            ))}
          </ul>
        </Fold>
      )}
      <p ref={report} tabIndex={-1} aria-live="polite">
        {news.text}{" "}
        {undoable && (
          <button type="button" class="link" onClick={() => bringBack(undoable)}>
            Undo
          </button>
        )}
      </p>
      {!lessons && (
        <p class="muted">
          Programs and lessons are kept in this browser until you delete them, and so are your last ten texts
          from the explorer. {drafts.length === 0 && "There is no other draft yet."}
        </p>
      )}
      {drafts.length > 0 && (
        <ul class="plain shelf drafts">
          {drafts.map((draft) => (
            <li>
              <button type="button" onClick={() => open(draft)}>
                <code>{(draft.lessonText || draft.text).slice(0, 200)}</code>
              </button>
            </li>
          ))}
        </ul>
      )}
      <Backup session={session} say={say} isEmpty={all.length === 0} />
    </div>
  );
}
