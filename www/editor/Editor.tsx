/** The text editor of every view. Tab leaves it, as it leaves any other field. */

import { history, historyKeymap, insertNewlineKeepIndent, standardKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Annotation, Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { moveFocusByArrows } from "../ui/moveFocusByArrows";
import { type Annotations, annotate, annotations } from "./annotations";
import { highlighting } from "./highlight";
import { commandOf, latexInput, pressKey, SYMBOL_KEYS } from "./symbols";
import "./editor.css";

interface Props {
  /** The accessible name. */
  label: string;
  /** Lines end in `\n`. */
  text: string;
  onText: (text: string, cursor: number) => void;
  /** Called when the user moves the cursor without editing. */
  onCursor?: (cursor: number) => void;
  /** They must describe `text`. The cursor is brought into an `active` span that appears from outside. */
  annotations?: Annotations | undefined;
  hint?: string;
  /** Whether the text holds programs, whose lines are always numbered and which have more keywords. */
  isProgram?: boolean;
  /** For a text in another language: what takes the place of our colours, completion and LaTeX input. */
  language?: Extension;
  /** Whether to leave out the row of symbols. */
  compact?: boolean;
  /** Controls for the end of the row of symbols. */
  children?: ComponentChildren;
}

/** Marks a change that came in through the props, which is not reported back. */
const fromOutside = Annotation.define<boolean>();

/** A browser can take a minute to type over a selection of thousands of elements, so the editor does that itself. */
const LONG_SELECTION = 1000;

function typeOverLongSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  if (inputType !== "insertText" || data === null || to - from < LONG_SELECTION) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

const NUMBERS = lineNumbers();
const numbering = new Compartment();

function numbersForSeveralLines(text: string): Extension {
  const follow = EditorState.transactionExtender.of(({ startState, newDoc }) => {
    const isSeveral = newDoc.lines > 1;
    if (isSeveral === startState.doc.lines > 1) return null;
    return { effects: numbering.reconfigure(isSeveral ? NUMBERS : []) };
  });
  return [numbering.of(text.includes("\n") ? NUMBERS : []), follow];
}

const completing = new Compartment();
const withCompletion = new WeakSet<EditorView>();

/** Completion is fetched when someone first means to type. If that fails, the editor works without, until next time. */
async function loadCompletion(view: EditorView, isProgram: boolean): Promise<void> {
  const loaded = await import("./completion").catch(() => undefined);
  if (!loaded || withCompletion.has(view)) return;
  withCompletion.add(view);
  view.dispatch({ effects: completing.reconfigure(loaded.completion(isProgram)) });
}

export function Editor(props: Props) {
  const { label, text, hint = "", isProgram = false, compact = false } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
      if (transactions.some((transaction) => transaction.annotation(fromOutside))) return;
      if (docChanged) latest.current.onText(state.doc.toString(), state.selection.main.head);
      else if (selectionSet) latest.current.onCursor?.(state.selection.main.head);
    });
    const extensions = [
      history(),
      keymap.of([{ key: "Enter", run: insertNewlineKeepIndent }, ...standardKeymap, ...historyKeymap]),
      isProgram ? NUMBERS : numbersForSeveralLines(latest.current.text),
      bracketMatching(),
      completing.of([]),
      annotations,
      latest.current.language ?? [highlighting, latexInput],
      highlightSpecialChars(),
      placeholder(hint),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.domEventHandlers({
        beforeinput: typeOverLongSelection,
        focus: (_, editor) => void (latest.current.language ?? loadCompletion(editor, isProgram)),
        // A dropped file is opened by the page, and not pasted.
        drop: (event) => Boolean(event.dataTransfer?.files.length),
      }),
      report,
    ];
    const state = EditorState.create({ doc: latest.current.text, extensions });
    const made = new EditorView({ state, parent: host.current as HTMLElement });
    view.current = made;
    return () => made.destroy();
  }, [label, hint, isProgram]);

  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === text) return;
    const changes = { from: 0, to: doc.length, insert: text };
    view.current?.dispatch({ changes, selection: { anchor: 0 }, annotations: fromOutside.of(true) });
  }, [text]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    editor.dispatch({ effects: annotate.of(props.annotations ?? {}) });
  }, [props.annotations]);

  const active = props.annotations?.active;
  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || !active || editor.hasFocus) return;
    const anchor = Math.min(active.from, editor.state.doc.length);
    editor.dispatch({ selection: { anchor }, annotations: fromOutside.of(true) });
    editor.scrollDOM.scrollTop = editor.lineBlockAt(anchor).top - editor.scrollDOM.clientHeight / 3;
  }, [active?.from]);

  return (
    <div class={compact ? "editor compact" : "editor"}>
      <div ref={host} />
      {!compact && (
        <div class="editor-bar">
          <SymbolRow onPress={(key) => view.current && pressKey(view.current, key)} />
          {props.children}
        </div>
      )}
    </div>
  );
}

/** One stop for Tab; the arrow keys move along it. */
function SymbolRow({ onPress }: { onPress: (key: (typeof SYMBOL_KEYS)[number]) => void }) {
  return (
    <div class="symbols" role="toolbar" aria-label="Symbols" onKeyDown={moveFocusByArrows}>
      {SYMBOL_KEYS.map((key, index) => (
        <button
          type="button"
          class="math"
          tabIndex={index === 0 ? 0 : -1}
          aria-label={key.name}
          title={[key.name, commandOf(key.face)].filter(Boolean).join(": type ")}
          // The editor keeps the focus, so that a phone keeps its keyboard up.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPress(key)}
        >
          {key.face}
        </button>
      ))}
    </div>
  );
}
