/** The Programs view: type a Hoare triple, read its verdict, and see which entailments its proof needs. */

import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { Editor } from "../editor/Editor";
import { Chooser, GuardedVerdict } from "../explorer/Explorer";
import { TimeLimit } from "../explorer/Options";
import { SyntaxHelp } from "../explorer/SyntaxHelp";
import type { Proof, Subject } from "../explorer/views";
import { Workbench } from "../explorer/Workbench";
import type { ViewProps } from "../state/session";
import { CopyButton } from "../ui/CopyButton";
import { sentence } from "../ui/words";
import { PROGRAMS } from "./examples";
import { FailureCard } from "./FailureCard";
import { HELP } from "./help";
import { latexOf } from "./latex";
import { Memory } from "./Memory";
import { entailmentsOf, Outline } from "./Outline";
import { placeAt, rowsOf } from "./rows";
import { firstLineOf, useProof } from "./useProof";
import { wordingOf } from "./wording";
import "./programs.css";

const NARROW = matchMedia("(max-width: 900px)");

/** Whether there is no room for the memory beside the outline. */
function useNarrow(): boolean {
  const [isNarrow, setNarrow] = useState(NARROW.matches);
  useLayoutEffect(() => {
    const follow = () => setNarrow(NARROW.matches);
    NARROW.addEventListener("change", follow);
    return () => NARROW.removeEventListener("change", follow);
  }, []);
  return isNarrow;
}

interface ProofProps {
  subject: Subject;
  proof: Proof;
  /** The number of the state whose memory is drawn. */
  place: number;
  onPlace: (place: number) => void;
  onExplore: (text: string) => void;
}

function ProofPanes({ subject, proof, place, onPlace, onExplore }: ProofProps) {
  const own = subject.text.slice(proof.start);
  const rows = useMemo(() => rowsOf(own, firstLineOf(subject), proof.items), [subject, proof]);
  const states = rows.filter((row) => row.kind === "state");
  const state = states[Math.min(place, states.length - 1)];
  const line = firstLineOf(subject) + own.slice(0, state?.at).split("\n").length - 1;
  const memory = state && (
    <Memory
      key={state.place}
      state={state}
      calls={rows.filter((row) => row.kind === "call").filter((call) => call.place === state.place)}
      definitions={proof.definitions}
      where={state.place === 0 ? "at the start" : `after line ${line}`}
    />
  );
  const isNarrow = useNarrow();
  return (
    <div class="proof">
      <div class="card padded stack">
        <Outline rows={rows} chosen={state?.place ?? 0} onChoose={onPlace} onExplore={onExplore}>
          {isNarrow && memory}
        </Outline>
        {proof.ending && <p class="small muted">{sentence(proof.ending)}</p>}
        <div class="row">
          <CopyButton label="Copy the outline as LaTeX" text={latexOf(rows)} />
        </div>
      </div>
      {!isNarrow && memory}
    </div>
  );
}

export function Programs({ session, state }: ViewProps) {
  const { settings } = state;
  const choose = (entailment: number) => session.edit({ entailment, step: [] });
  const { check, proof, start, annotations } = useProof(settings, choose, state.held);
  const failure = proof?.failure;

  // The cursor chooses a state once there is a proof to find it in. A link carries the choice as its step.
  const [cursor, setCursor] = useState<number>();
  const show = (place: number) => session.edit({ step: [String(place)] });
  const pointed = proof && cursor !== undefined ? placeAt(proof.items, cursor - start) : undefined;
  useLayoutEffect(() => {
    if (pointed === undefined) return;
    show(pointed);
    setCursor(undefined);
  }, [pointed]);
  function moveCursor(offset: number) {
    check.setCursor(offset);
    setCursor(offset);
  }

  function explore(text: string) {
    session.navigate({ view: "explorer", text: (proof?.definitions ?? "") + text });
    scrollTo(0, 0);
  }

  return (
    <div class="programs stack">
      <Workbench
        title="Does the program keep its promise?"
        lead="Between a precondition and a postcondition stands a program. Each step of its proof is an entailment."
        shelves={PROGRAMS}
        text={settings.text}
        onPick={(text) => {
          setCursor(undefined);
          session.navigate({ text });
        }}
        help={<SyntaxHelp sections={HELP} />}
      >
        <Editor
          isProgram
          label="Program"
          hint="{ p -> _ } *p = 5; { p -> 5 }"
          text={settings.text}
          annotations={annotations}
          onCursor={moveCursor}
          onText={(text, offset) => {
            session.edit({ text });
            moveCursor(offset);
          }}
        >
          <Chooser check={check} onChoose={choose} />
          <div class="options">
            <TimeLimit settings={settings} onChange={(patch) => session.edit(patch)} />
          </div>
        </Editor>
        <GuardedVerdict {...{ session, state, check }} wording={wordingOf(proof)} />
      </Workbench>
      {failure && (
        <FailureCard failure={failure}>
          <button
            type="button"
            class="button"
            onClick={() =>
              explore(
                entailmentsOf(`The obligation that fails on line ${failure.line}`, [failure.obligation]),
              )
            }
          >
            Open in the explorer
          </button>
        </FailureCard>
      )}
      <section class="explanation stack" aria-labelledby="proof">
        <div>
          <h2 id="proof">Proof outline</h2>
          <p class="small muted">
            Choose a state, or move the cursor, to see its memory. Choose an obligation to open it in the
            explorer.
          </p>
        </div>
        {check.subject && proof ? (
          <ProofPanes
            subject={check.subject}
            proof={proof}
            place={pointed ?? Number(settings.step[0] ?? 0)}
            onPlace={show}
            onExplore={explore}
          />
        ) : (
          !check.busy &&
          (check.entries || state.held) && (
            <p class="muted">The outline appears here once there is a triple or a procedure to follow.</p>
          )
        )}
      </section>
    </div>
  );
}
