/** One call of P: which clause fires and why, the call as a picture and as text, and what it becomes. */

import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Maths, Prose } from "../../math/Maths";
import { MemoryStrips } from "../../pictures/MemoryStrips";
import { Fold } from "../../ui/Fold";
import { PageTurner } from "../../ui/Pager";
import { useBeforePaint } from "../../ui/useBeforePaint";
import { counted, grouped, shortened } from "../../ui/words";
import type { Case, Path, Step, Strips, Subject } from "../views";
import { CallTable, Parts } from "./CallTable";
import { CLAUSES, REPAIRS } from "./clauses";
import { LeafPanel } from "./LeafPanel";

interface Props {
  subject: Subject;
  step: Step;
  onStep: (path: Path) => void;
  onSuccedents: (from: number) => void;
  onCases: (from: number) => void;
  onExact: (exact: boolean) => void;
}

function Figure({ strips }: { strips: Strips }) {
  const values = strips.sample.map(({ name, value }) => `\`${name} = ${shortened(value)}\``).join(", ");
  return (
    <figure class="stack tight">
      <MemoryStrips strips={strips} />
      {values && (
        <figcaption class="small muted">
          <Prose text={`Drawn for ${values}.`} />
        </figcaption>
      )}
    </figure>
  );
}

function CaseRow({ one, number, onOpen }: { one: Case; number: number | undefined; onOpen: () => void }) {
  const additions = [{ label: "left", added: one.added }, ...(one.pruned ? [] : one.demands)].filter(
    ({ added }) => added.length > 0,
  );
  return (
    <li class={one.pruned ? "case pruned" : "case"}>
      <div class="stack tight">
        <p>
          <button type="button" class="link" onClick={onOpen}>
            {number === undefined ? "The next call" : `Case ${grouped(number)}`}
          </button>
          {one.name && <Prose text={`: ${one.name}`} />}{" "}
          {one.pruned && <span class="tag">pruned: cannot happen</span>}
        </p>
        {additions.length === 0 && <p class="small muted">No new fact is added.</p>}
        {additions.map(({ label, added }) => (
          <p>
            <span class="small muted">
              {label === "left" ? <Prose text="Adds to `Π`:" /> : `Asks of ${label}:`}{" "}
            </span>
            <Parts parts={added} operator="∧" />
          </p>
        ))}
      </div>
      {one.strips && <Figure strips={one.strips} />}
    </li>
  );
}

/** The cases that cannot happen, in one line. */
function ImpossibleCases({ cases, onOpen }: { cases: Step["impossible"]; onOpen: (path: Path) => void }) {
  const { items, total = "0" } = cases;
  const rest = BigInt(total) - BigInt(items.length);
  return (
    <p class="case pruned impossible small">
      <strong>{counted(total, "other case")} cannot happen.</strong>{" "}
      {items.map(({ path, place, clash }) => (
        <span>
          <button type="button" class="link" onClick={() => onOpen(path)}>
            Case {grouped(place + 1)}
          </button>
          {clash && <Prose text={`: ${clash}`} />}.{" "}
        </span>
      ))}
      {rest > 0n && <span>The tree has the other {grouped(rest)}.</span>}
    </p>
  );
}

function Equation({ left, right }: { left: string; right: readonly string[] }) {
  return (
    <div class="equation">
      <Maths text={left} />
      {right.map((conjunct, index) => (
        <div class="equation-line">
          <span class="math">{index === 0 ? "=" : "∧"}</span>
          <Maths text={conjunct} lines />
        </div>
      ))}
    </div>
  );
}

/** Appears a frame after its parent, so that laying out a large first step takes two short tasks. */
function Later({ children }: { children: ComponentChildren }) {
  const [isDue, setDue] = useState(false);
  useEffect(() => setDue(true), []);
  return isDue ? children : null;
}

/** A reader who has scrolled down through one step starts the next at its top. */
function showStart(article: HTMLElement | null): void {
  const unfolding = article?.closest(".unfolding");
  const bar = unfolding?.querySelector(".stepper")?.getBoundingClientRect();
  if (!article || !unfolding || !bar || bar.bottom <= 0) return;
  const hidden = bar.bottom + 16 - article.getBoundingClientRect().top;
  if (hidden > 16) (document.fullscreenElement ?? window).scrollBy(0, -hidden);
}

export function StepPanel({ subject, step, onStep, onSuccedents, onCases, onExact }: Props) {
  const { path, left, right, cases, leaf } = step;
  const { name, title, rule, where } = CLAUSES[step.clause];
  const parts = [left, ...right.items]
    .flatMap((side) => side.pure)
    .concat(cases.items.flatMap((one) => [one, ...one.demands]).flatMap(({ added }) => added));
  const repairs = [...new Set(parts.flatMap((part) => part.repair ?? []))].sort();
  const changed = [left, ...right.items].some(
    (side) => side.matched || [...side.pure, ...side.atoms].some((part) => part.changed),
  );
  const article = useRef<HTMLElement>(null);
  useBeforePaint(() => showStart(article.current), [path]);
  /** The button of a case goes with its step, so the focus moves to the step itself. */
  function open(next: Path) {
    article.current?.focus({ preventScroll: true });
    onStep(next);
  }
  function unfold() {
    article.current?.focus({ preventScroll: true });
    onExact(true);
  }
  const folded = [left, ...right.items].reduce((sum, side) => sum + side.folded, 0);
  const hasImpossible = step.impossible.items.length > 0;
  const single = cases.from === 0 && cases.items.length === 1 && !cases.more;
  const splits = single ? "Only one case can happen" : "It splits into cases, which must all hold";
  return (
    <article ref={article} class="step stack" tabIndex={-1} data-step={path}>
      <div class="stack tight" aria-live="polite">
        <p class="small muted">
          <Prose text={step.arrival} />
        </p>
        <h3 class="step-title">
          <span class="math clause">({name})</span> {title}
        </h3>
        <p class="prose">
          <Prose text={step.why} />
        </p>
      </div>
      {step.missing.length > 0 && (
        <p class="note small">
          <Prose text={step.missing.join(" ")} />
        </p>
      )}
      {step.pruned && (
        <p class="note">
          <Prose
            text={`This cannot happen: ${step.clash ?? "the facts `Π` contradict one another"}. So the checker skips this call and all below it. You can still look inside.`}
          />
        </p>
      )}
      <div class="step-call">
        {step.strips && <Figure strips={step.strips} />}
        <div class="stack tight">
          <CallTable left={left} right={right.items} />
          {(changed || folded > 0) && (
            <p class="small muted">
              {changed && (
                <>
                  <mark class="part">Highlighted</mark> or <del>crossed off</del>: what the step before did.{" "}
                </>
              )}
              {folded > 0 && (
                <>
                  Folded away: {counted(folded, "fact that says", "facts that say")} nothing new.{" "}
                  <button type="button" class="link" onClick={unfold}>
                    Show every fact
                  </button>
                </>
              )}
            </p>
          )}
          <PageTurner noun="succedents" page={right} onMove={onSuccedents} />
        </div>
      </div>

      {leaf !== undefined && (
        <LeafPanel key={path} subject={subject} path={path} formula={leaf} omitsGiven={step.omits_given} />
      )}
      <Later>
        {leaf === undefined && (
          <section class="stack tight">
            <h4 class="label">{single && !hasImpossible ? "It becomes" : splits}</h4>
            <ol class="plain cases">
              {cases.items.map((one) => (
                <CaseRow
                  one={one}
                  number={single && !hasImpossible ? undefined : one.place + 1}
                  onOpen={() => open(one.path)}
                />
              ))}
            </ol>
            <PageTurner noun="cases" page={cases} onMove={onCases} />
            {hasImpossible && <ImpossibleCases cases={step.impossible} onOpen={open} />}
          </section>
        )}

        <section class="stack tight">
          <h4 class="label">The rule, with this step's terms</h4>
          <Equation
            left={step.call}
            right={
              leaf === undefined
                ? [...cases.items.map((one) => one.call), ...(cases.more || cases.from > 0 ? ["⋯"] : [])]
                : [leaf]
            }
          />
          <Fold summary="The rule in general" class="small">
            <Equation left={rule[0]} right={rule.slice(1)} />
            <p class="muted prose">
              <Prose
                text={`\`P(Π, Σ, S)\` says: given the facts \`Π\`, any memory \`Σ\` matches one of the succedents \`S\`. ${where ?? ""}`}
              />
            </p>
          </Fold>
        </section>
        {repairs.map((repair) => (
          <p class="small muted prose repair">
            <span class="tag tone-repair">R{repair}</span> Repair {repair} to the paper.{" "}
            <Prose text={REPAIRS[repair] ?? ""} />
          </p>
        ))}
      </Later>
    </article>
  );
}
