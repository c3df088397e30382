/** The Markdown of a lesson, with its faults at their lines and a menu of blocks. */

import { commonmarkLanguage } from "@codemirror/lang-markdown";
import { HighlightStyle, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useMemo, useRef } from "preact/hooks";
import type { Annotations } from "../../editor/annotations";
import { Editor } from "../../editor/Editor";
import { Popover } from "../../ui/Popover";
import type { Fault } from "../lesson";
import { Audit, useAudit } from "./Audit";
import { SNIPPETS } from "./snippets";
import "./writing.css";

const MARKDOWN = [
  commonmarkLanguage,
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.heading, tags.strong], fontWeight: "700" },
      { tag: tags.emphasis, fontStyle: "italic" },
      { tag: [tags.monospace, tags.url], class: "token-spatial" },
      { tag: tags.labelName, class: "token-keyword" },
      { tag: tags.processingInstruction, class: "token-comment" },
    ]),
  ),
];

function annotationsOf(text: string, faults: readonly Fault[]): Annotations {
  const lines = text.split("\n");
  const problems = faults.map(({ line, message }) => {
    const from = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    return { from, to: from + (lines[line - 1]?.length ?? 0), message };
  });
  return {
    problems,
    marks: problems.map(({ from, message }) => ({ at: from, kind: "error", title: message })),
  };
}

/** After the paragraph or the block that has the cursor, or at the end if the cursor was never moved. */
function insert(view: EditorView, block: string): void {
  const { doc, selection } = view.state;
  const cursor = selection.main.head || doc.length;
  const around = syntaxTree(view.state).topNode.childBefore(doc.lineAt(cursor).to);
  const from = doc.lineAt(Math.max(cursor, around?.to ?? 0)).to;
  const before = doc.lineAt(from).length === 0 ? "\n" : "\n\n";
  const anchor = from + before.length + block.indexOf("\n") + 1;
  view.dispatch({
    changes: { from, insert: `${before}${block}\n` },
    selection: { anchor },
    scrollIntoView: true,
  });
}

interface Props {
  text: string;
  /** Whether the typing has paused. */
  isStill: boolean;
  onText: (text: string) => void;
}

export function LessonEditor({ text, isStill, onText }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const audited = useAudit(isStill ? text : undefined);
  const annotations = useMemo(() => audited && annotationsOf(text, audited.faults), [audited]);
  function inEditor(act: (view: EditorView) => void) {
    const view = host.current && EditorView.findFromDOM(host.current);
    view?.focus();
    if (view) act(view);
  }
  const goTo = (line: number) =>
    inEditor((view) =>
      view.dispatch({ selection: { anchor: view.state.doc.line(line).from }, scrollIntoView: true }),
    );
  return (
    <div ref={host} class="lesson-source stack tight">
      <div class="row keeping">
        <Popover label="Insert a block" class="button">
          {(close) => (
            <ul class="plain shelf">
              {SNIPPETS.map(({ label, block }) => (
                <li>
                  <button
                    type="button"
                    onClick={() => {
                      close();
                      inEditor((view) => insert(view, block));
                    }}
                  >
                    {label}
                  </button>
                </li>
              ))}
            </ul>
          )}
        </Popover>
        <span class="small muted">What you type is kept in this browser.</span>
      </div>
      <Editor compact label="The lesson's Markdown" language={MARKDOWN} {...{ text, annotations, onText }} />
      <Audit audited={audited} onLine={goTo} />
    </div>
  );
}
