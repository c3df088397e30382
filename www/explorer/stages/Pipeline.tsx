/** The way from an entailment to its verdict, a tab for each stage, with the direct method beside it. */

import { Prose } from "../../math/Maths";
import { Awaited } from "../../ui/Awaited";
import { moveFocusByArrows } from "../../ui/moveFocusByArrows";
import { counted, grouped } from "../../ui/words";
import { Unfolding } from "../unfolding/Unfolding";
import type { Reply } from "../verdict/solvers";
import { type Count, type Overview, type Path, type Subject, useView } from "../views";
import { DirectMethod } from "./DirectMethod";
import { EntailmentStage, oneLine, sizeComplaint } from "./EntailmentStage";
import { FormulaStage } from "./FormulaStage";
import { FrameStage } from "./FrameStage";
import { amount, Savings } from "./Savings";
import { SortedStage } from "./SortedStage";
import "./stages.css";

const TITLES = {
  entailment: "Entailment",
  frame: "Frame F",
  sorted: "Sort and prune",
  unfolding: "Unfold P",
  formula: "Formula",
};

export type StageName = keyof typeof TITLES;

interface Props {
  subject: Subject;
  reply: Reply | undefined;
  stage: StageName;
  onStage: (stage: StageName) => void;
  step: Path;
  onStep: (path: Path) => void;
  /** Whether the steps are shown as the paper writes them. */
  exact: boolean;
  onExact: (exact: boolean) => void;
}

function callsGist({ calls, possible }: Count, exact: boolean): string {
  const impossible = exact || !calls.exact ? 0n : BigInt(calls.number) - BigInt(possible.number);
  if (impossible === 0n) return amount(calls, "call");
  return `${amount(possible, "call")}, and ${grouped(impossible)} impossible`;
}

/** What each stage comes to, in a few words. */
function gists(subject: Subject, overview?: Overview, count?: Count): Record<StageName, string | undefined> {
  const framed = overview?.framed;
  return {
    entailment: overview && (overview.inside ? "size condition met" : "size condition not met"),
    frame: subject.frame
      ? overview && (framed ? `${counted(framed, "atom")} removed` : "nothing shared")
      : "switched off",
    sorted: count && amount(count.sorted, "sorted entailment"),
    unfolding: count && callsGist(count, subject.exact ?? false),
    formula: count && amount(count.leaves, "leaf", "leaves"),
  };
}

export function Pipeline({ subject, reply, stage, onStage, step, onStep, exact, onExact }: Props) {
  // What P does depends on no method, so choosing one asks for none of it again.
  const translated: Subject = { ...subject, method: "translation" };
  const shown: Subject = { ...translated, exact };
  const asked = useView("views", "explain_overview", [translated]);
  const overview = asked.value;
  const count = useView("searches", "explain_count", [translated]).value;
  const gist = gists(shown, overview, count);
  const outside = overview?.inside === false;
  const direct = (reply?.method ?? subject.method) === "direct" && (
    <DirectMethod key="direct" subject={subject} />
  );
  const directFirst = subject.method === "direct" || outside;
  const refuted = reply?.verdict === "invalid" && overview?.inside === true;
  const decided: Subject = { ...subject, method: reply?.method ?? subject.method };
  const failing = useView("searches", "explain_move", refuted ? [decided, "", "failing"] : undefined).value;
  const end = outside ? "unknown" : reply?.verdict;

  function showStep(path: Path) {
    onStep(path);
    onStage("unfolding");
    document.getElementById("stage-unfolding")?.focus();
  }

  return (
    <div class="stack">
      {directFirst && direct}
      <div key="stages" class="stack pipeline">
        <div class="row spread">
          <p class="muted">
            The paper's procedure turns the entailment into arithmetic in these stages.
            {direct &&
              !directFirst &&
              reply?.verdict !== "unknown" &&
              " The direct method, further down, took a shorter way to the verdict."}
          </p>
          <div class="options">
            <label class="switch" title="Every fact and every call of P, with nothing simplified">
              <input type="checkbox" checked={exact} onChange={() => onExact(!exact)} />
              Exactly as in the paper
            </label>
          </div>
        </div>
        <div class="stages">
          <div role="tablist" aria-label="The stages of the paper's procedure" onKeyDown={moveFocusByArrows}>
            {(Object.keys(TITLES) as StageName[]).map((name) => (
              <button
                type="button"
                role="tab"
                id={`stage-${name}`}
                aria-controls="stage"
                aria-selected={name === stage}
                tabIndex={name === stage ? 0 : -1}
                onFocus={() => onStage(name)}
                onClick={() => onStage(name)}
              >
                <strong>{TITLES[name]}</strong> <span>{gist[name] ?? "…"}</span>
              </button>
            ))}
          </div>
          <p class={`stages-end tone-${end ?? "plain"}`}>
            <strong>Verdict</strong> <span>{outside ? "none from P" : (end ?? "…")}</span>
          </p>
        </div>
        {overview && outside && (
          <p class="note tone-unknown">
            <strong>Here P proves nothing.</strong> <Prose text={sizeComplaint(overview)} /> You can still
            explore its steps.
          </p>
        )}
        <div
          id="stage"
          class={stage === "unfolding" ? "card" : "card padded stack"}
          role="tabpanel"
          aria-labelledby={`stage-${stage}`}
        >
          {stage === "entailment" && (
            <Awaited asked={asked}>{(found) => <EntailmentStage overview={found} />}</Awaited>
          )}
          {stage === "frame" && (
            <Awaited asked={asked}>
              {(found) => <FrameStage subject={translated} disjuncts={found.sequent.left.length} />}
            </Awaited>
          )}
          {stage === "sorted" && <SortedStage subject={translated} onStep={showStep} />}
          {(stage === "frame" || stage === "sorted") && <Savings subject={translated} />}
          {stage === "unfolding" && (
            <Unfolding
              subject={shown}
              heading={overview && oneLine(overview.sequent)}
              failing={failing}
              path={step}
              {...{ onStep, onExact }}
            />
          )}
          {stage === "formula" && <FormulaStage subject={shown} failing={failing} onStep={showStep} />}
        </div>
      </div>
      {!directFirst && direct}
    </div>
  );
}
