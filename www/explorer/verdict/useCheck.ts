/**
 * Checks a text as it is typed: finds its entailments, decides the chosen one, then the others for the gutter.
 *
 * Invariant: everything returned describes the present text and settings, or is absent.
 */

import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Annotations, Mark } from "../../editor/annotations";
import type { Settings } from "../../state/settings";
import { useAnswer } from "../../ui/useAnswer";
import { askView, type Entry, type Matter, textOf } from "../views";
import { headOf } from "./Status";
import { type Reply, type Solve, type Solver, solve, unknown } from "./solvers";
import { useGutter } from "./useGutter";

export type CheckSettings = Pick<
  Settings,
  "text" | "entailment" | "solver" | "method" | "frame" | "prune" | "seconds"
>;

/** What a text holds: how to find its entries, and how to decide one. An entry's `line` goes into its subject. */
export interface Language {
  entries: (text: string, signal: AbortSignal) => Promise<(Entry & { line?: number })[]>;
  solve: Solve;
}

const ENTAILMENTS: Language = {
  entries: async (text, signal) => (await askView("views", "explain_outline", [text], signal)).entries,
  solve,
};

export interface Run {
  solver: Solver;
  /** Absent while the solver is at work. */
  reply?: Reply | undefined;
}

export interface Check {
  text: string;
  /** Absent until the text has been read. */
  entries?: Entry[] | undefined;
  /** Why the text could not be read at all. */
  failure?: string | undefined;
  index: number;
  /** The chosen entailment, unless it has a problem. */
  subject?: Matter | undefined;
  runs: Run[];
  /** The verdict of the runs together, once one is decisive or all have ended. */
  reply?: Reply | undefined;
  /** Why z3 was chosen and Cooper answers. */
  withoutZ3?: string | undefined;
  /** The share of z3 that has been fetched, while it is being fetched. */
  progress?: number | undefined;
  busy: boolean;
  annotations: Annotations;
  /** The editor reports its cursor here, which chooses the entailment. */
  setCursor: (cursor: number) => void;
  cancel: () => void;
  retry: () => void;
}

/** How long typing must pause before the text is read. */
const PAUSE_MILLIS = 90;
const CANCELLED = unknown("you cancelled the check");

function together(runs: Run[]): Reply | undefined {
  const replies = runs.flatMap(({ reply }) => reply ?? []);
  const decisive = replies.filter(({ verdict }) => verdict !== "unknown");
  if (new Set(decisive.map(({ verdict }) => verdict)).size > 1) {
    return unknown("the two solvers disagree, which is a fault in one of them");
  }
  const best = decisive.find(({ checked }) => checked) ?? decisive[0];
  return best ?? (replies.length === runs.length ? replies[0] : undefined);
}

/** The entry that the cursor is in; between two, the one on its line, or else the next. */
export function entryAt(text: string, entries: Entry[], cursor: number): number {
  const next = entries.findIndex(({ to }) => cursor <= to);
  if (next < 0) return Math.max(0, entries.length - 1);
  const [before, after] = [entries[next - 1], entries[next]];
  const trailing = before && after && cursor < after.from && !text.slice(before.to, cursor).includes("\n");
  return trailing ? next - 1 : next;
}

/** Whether `text` has stood still for a moment. The first text has. */
export function usePause(text: string): boolean {
  const [still, setStill] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setStill(text), PAUSE_MILLIS);
    return () => clearTimeout(timer);
  }, [text]);
  return still === text;
}

/** `onChoose` is told when the cursor chooses another entailment. While `held`, nothing runs. */
export function useCheck(
  settings: CheckSettings,
  onChoose: (entailment: number) => void,
  held = false,
  { entries: entriesOf, solve } = ENTAILMENTS,
): Check {
  const { text, solver, method, frame, prune, seconds } = settings;
  const [attempt, setAttempt] = useState(0);
  const outline = useAnswer(usePause(text) && !held ? `${attempt} ${text}` : undefined, (signal) =>
    entriesOf(text, signal),
  );
  const entries = outline.value;

  const [cursor, setCursor] = useState<number>();
  const wanted = entries && cursor !== undefined ? entryAt(text, entries, cursor) : settings.entailment;
  const index = Math.max(0, Math.min(wanted, (entries?.length ?? 0) - 1));
  // A deferred effect could run after the next key, and would then forget that key's cursor.
  useLayoutEffect(() => {
    if (!entries || cursor === undefined) return;
    if (index !== settings.entailment) onChoose(index);
    setCursor(undefined);
  }, [entries, cursor]);

  const subjects = useMemo(
    () =>
      entries?.map((entry) => {
        const { problem, form, line } = entry;
        return problem ? undefined : { text: textOf(text, entry), method, frame, prune, seconds, form, line };
      }),
    [entries, method, frame, prune, seconds],
  );
  const subject = subjects?.[index];
  const question = useMemo(() => subject && `${attempt} ${JSON.stringify(subject)}`, [subject, attempt]);

  // Cancel holds for the question that it was pressed on, and for no later one.
  const stamp = useMemo(() => ({}), [question, solver]);
  const [cancelledAt, setCancelledAt] = useState<object>();
  const cancelled = cancelledAt === stamp;
  const [progress, setProgress] = useState(1);
  const ended = useRef<{ stamp: object; replies: Partial<Record<Solver, Reply>> }>({ stamp, replies: {} });
  if (ended.current.stamp !== stamp) ended.current = { stamp, replies: {} };

  function useReply(name: Solver, chosen: boolean): Reply | undefined {
    const { value } = useAnswer(chosen && !cancelled ? question : undefined, (signal) =>
      solve(name, subject as Matter, signal, setProgress),
    );
    if (value) ended.current.replies[name] = value;
    return ended.current.replies[name] ?? (cancelled ? CANCELLED : undefined);
  }
  const z3 = useReply("z3", solver !== "cooper");
  const withZ3 = solver !== "cooper" && !z3?.unavailable;
  const withCooper = solver !== "z3" || !withZ3;
  const cooper = useReply("Cooper", withCooper);

  const runs: Run[] = [];
  if (withCooper) runs.push({ solver: "Cooper", reply: cooper });
  if (withZ3) runs.push({ solver: "z3", reply: z3 });
  const reply = subject && together(runs);
  const solving = subject !== undefined && runs.some((run) => !run.reply);
  const gutter = useGutter(subjects, subject, withCooper ? "Cooper" : "z3", !solving && !cancelled, solve);

  const annotations = useMemo((): Annotations => {
    if (!entries) return {};
    const marks = entries.flatMap(({ from, problem, form }, at): Mark[] => {
      const kind = problem ? "error" : at === index ? reply?.verdict : gutter.verdicts[at];
      return kind ? [{ at: from, kind, title: problem?.message ?? headOf(kind, form).toLowerCase() }] : [];
    });
    const problems = entries.flatMap(({ problem }) => problem ?? []);
    return { marks, problems, active: entries.length > 1 ? entries[index] : undefined };
  }, [entries, index, reply?.verdict, gutter.verdicts]);

  return {
    ...{ text, entries, index, subject, runs, reply, annotations, setCursor },
    failure: outline.error,
    withoutZ3: solver !== "cooper" && z3?.unavailable ? z3.reason : undefined,
    progress: withZ3 && !z3 && progress < 1 ? progress : undefined,
    busy: solving || gutter.busy,
    cancel: () => setCancelledAt(stamp),
    retry: () => setAttempt(attempt + 1),
  };
}
