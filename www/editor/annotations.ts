/**
 * What the checker says about the text, shown in it: underlined problems, verdicts in the gutter, and the
 * part that is being explored.
 *
 * Invariant: an edit clears them all in the same transaction, so that none stands beside newer text.
 */

import { type EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  WidgetType,
} from "@codemirror/view";

/** Positions count UTF-16 code units, as JavaScript's strings do. */
export interface Span {
  from: number;
  to: number;
}

export interface Problem extends Span {
  message: string;
}

export interface Mark {
  at: number;
  kind: "valid" | "invalid" | "unknown" | "error";
  /** Shown on hovering. */
  title: string;
}

export interface Annotations {
  problems?: readonly Problem[];
  marks?: readonly Mark[];
  active?: Span | undefined;
}

const FACES = { valid: "✓", invalid: "✗", unknown: "?", error: "!" };

class Verdict extends GutterMarker {
  readonly mark: Mark;
  constructor(mark: Mark) {
    super();
    this.mark = mark;
  }
  override eq({ mark }: Verdict) {
    return mark.kind === this.mark.kind && mark.title === this.mark.title;
  }
  override toDOM() {
    const { kind, title } = this.mark;
    const className = `gutter-verdict tone-${kind}`;
    return Object.assign(document.createElement("span"), { className, title, textContent: FACES[kind] });
  }
}

/** The underline of a problem that has no character to stand under: something is missing here. */
class Missing extends WidgetType {
  readonly message: string;
  constructor(message: string) {
    super();
    this.message = message;
  }
  override eq({ message }: Missing) {
    return message === this.message;
  }
  override toDOM() {
    return Object.assign(document.createElement("span"), {
      className: "problem missing",
      title: this.message,
    });
  }
}

interface Shown {
  decorations: DecorationSet;
  markers: RangeSet<GutterMarker>;
}

const NOTHING: Shown = { decorations: Decoration.none, markers: RangeSet.empty };
const ACTIVE = Decoration.mark({ class: "explored" });

function show({ doc }: EditorState, { problems = [], marks = [], active }: Annotations): Shown {
  const inside = (position: number) => Math.min(position, doc.length);
  const ranges = problems.map(({ from, to, message }) =>
    inside(from) < inside(to)
      ? Decoration.mark({ class: "problem", attributes: { title: message } }).range(from, inside(to))
      : Decoration.widget({ widget: new Missing(message), side: 1 }).range(inside(from)),
  );
  if (active && active.from < inside(active.to)) ranges.push(ACTIVE.range(active.from, inside(active.to)));
  const markers = marks.map((mark) => new Verdict(mark).range(doc.lineAt(inside(mark.at)).from));
  return { decorations: Decoration.set(ranges, true), markers: RangeSet.of(markers, true) };
}

export const annotate = StateEffect.define<Annotations>();

const shown = StateField.define<Shown>({
  create: () => NOTHING,
  update(value, transaction) {
    const effect = transaction.effects.find((effect) => effect.is(annotate));
    if (effect) return show(transaction.state, effect.value);
    return transaction.docChanged ? NOTHING : value;
  },
  provide: (field) => EditorView.outerDecorations.from(field, ({ decorations }) => decorations),
});

export const annotations = [
  shown,
  gutter({ class: "verdicts", markers: (view) => view.state.field(shown).markers }),
];
