/** A proof that the student makes, one step at a time. The steps are all of its state, and the caller keeps them. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Prose } from "../../math/Maths";
import { Awaited, Waiting } from "../../ui/Awaited";
import { Icon } from "../../ui/Icon";
import { counted, sentence } from "../../ui/words";
import { type ProofTree, type Subject, useView } from "../views";
import { GoalPanel } from "./GoalPanel";
import { ProofExport } from "./ProofExport";
import { ProofRows } from "./ProofRows";
import "../unfolding/unfolding.css";
import "./predicates.css";

interface Props {
  subject: Subject;
  steps: readonly string[];
  onSteps: (steps: string[]) => void;
  /** Whether the search may be asked for the next step. */
  hints?: boolean;
}

/** The goal that a step names, if it does. */
const goalOf = (step: string | undefined) => Number.parseInt(step ?? "", 10) - 1;

/** A false goal, or else the first open one from where the last step was taken. */
function nextGoal({ rows }: ProofTree, last: number): number {
  const from = Math.max(
    0,
    rows.findIndex(({ node }) => node === last),
  );
  const open = [...rows.slice(from), ...rows.slice(0, from)].filter(({ is_open }) => is_open);
  return (open.find(({ standing }) => standing === "false") ?? open[0] ?? rows[0])?.node ?? 0;
}

function Standing({ tree: { status, open } }: { tree: ProofTree }) {
  if (status === "open") return <span class="muted">{counted(open, "goal")} to prove.</span>;
  return (
    <strong class={`proof-standing tone-${status === "proved" ? "valid" : "invalid"}`}>
      <Icon name={status === "proved" ? "valid" : "invalid"} />{" "}
      {status === "proved" ? "Proved. The kernel has checked your proof." : "A goal is false."}
    </strong>
  );
}

export function ByHand({ subject, steps, onSteps, hints = true }: Props) {
  const asked = useView("views", "proof_tree", [subject, [...steps]]);
  const tree = asked.value;
  const applied = steps.slice(0, tree?.applied);
  const stamp = steps.join(";");
  const [choice, setChoice] = useState<{ stamp: string; node: number }>();
  const node = choice?.stamp === stamp ? choice.node : tree && nextGoal(tree, goalOf(applied.at(-1)));
  const goal = useView(
    "views",
    "proof_goal",
    tree?.rows.length && node !== undefined ? [subject, applied, node] : undefined,
  );
  // The last answers stay while the next are worked out, so that nothing jumps.
  const last = useRef({ tree, goal: goal.value, key: "" });
  if (tree && (goal.value || goal.error || tree.rows.length === 0))
    last.current = { tree, goal: goal.value, key: `${node} ${stamp}` };
  const shown = last.current;
  const isFresh = shown.key === `${node} ${stamp}`;

  const [hinted, setHinted] = useState<string>();
  const hint = useView(
    "searches",
    "proof_hint",
    hinted === shown.key && isFresh && node !== undefined ? [subject, applied, node] : undefined,
  );
  const [undone, setUndone] = useState<{ stamp: string; steps: readonly string[] }>();
  const redone = undone?.stamp === stamp ? undone.steps : undefined;
  function keep(count: number) {
    const kept = applied.slice(0, count);
    setUndone({ stamp: kept.join(";"), steps: redone ?? steps });
    if (count === applied.length - 1 && goalOf(applied[count]) >= 0)
      setChoice({ stamp: kept.join(";"), node: goalOf(applied[count]) });
    onSteps(kept);
  }

  // A step removes the button that took it, so the focus goes to the next goal.
  const panel = useRef<HTMLDivElement>(null);
  const hasStepped = useRef(false);
  useLayoutEffect(() => {
    if (hasStepped.current) panel.current?.focus({ preventScroll: true });
    hasStepped.current = false;
  }, [shown.key]);
  function take(step: string) {
    if (!isFresh) return;
    hasStepped.current = true;
    onSteps([...applied, step]);
  }
  const select = (node: number) => setChoice({ stamp, node });
  const button = (label: string, isEnabled: boolean, act: () => void) => (
    <button type="button" class="button" aria-disabled={!isEnabled} onClick={() => isEnabled && act()}>
      {label}
    </button>
  );

  if (!shown.tree) return <Awaited asked={asked}>{() => null}</Awaited>;
  const isOpen = shown.tree.rows.some(
    (row) => row.node === shown.goal?.node && row.is_open && row.standing === "open",
  );
  const error = asked.error ?? goal.error;
  return (
    <div class="stack tight">
      <div class="card unfolding proof" aria-busy={!isFresh}>
        <div class="stepper row">
          {button("Undo", applied.length > 0, () => keep(applied.length - 1))}
          {button("Redo", (redone?.length ?? 0) > steps.length, () => {
            const more = redone?.slice(0, steps.length + 1) ?? [];
            setUndone({ stamp: more.join(";"), steps: redone ?? [] });
            onSteps(more);
          })}
          {button("Start again", steps.length > 0, () => keep(0))}
          {hints && button("Suggest a step", isOpen, () => setHinted(shown.key))}
          <span aria-live="polite">
            <Standing tree={shown.tree} />
          </span>
          {!isFresh && !error && <Waiting onCancel={asked.cancel ?? goal.cancel} />}
        </div>
        <ProofRows rows={shown.tree.rows} selected={node ?? shown.goal?.node ?? 0} onSelect={select} />
        <div ref={panel} tabIndex={-1} class="proof-panel">
          {error !== undefined && (
            <Awaited asked={{ error, retry: asked.retry ?? goal.retry }}>{() => null}</Awaited>
          )}
          {shown.tree.misfit && (
            <p class="note tone-unknown">{shown.tree.misfit} It is left out, with those after it.</p>
          )}
          {hint.cancel && <Waiting onCancel={hint.cancel} />}
          {(hint.value || hint.error) && (
            <p class="note tone-repair" aria-live="polite">
              <Prose text={hint.value?.sentence ?? `No hint. ${sentence(hint.error ?? "")}`} />{" "}
              {hint.value && (
                <button type="button" class="link" onClick={() => hint.value && take(hint.value.step)}>
                  Take this step
                </button>
              )}
            </p>
          )}
          {shown.goal && (
            <GoalPanel
              key={shown.key}
              view={shown.goal}
              rows={shown.tree.rows}
              onSelect={select}
              onStep={take}
            />
          )}
        </div>
      </div>
      <ProofExport subject={subject} steps={applied} tree={shown.tree} />
    </div>
  );
}
