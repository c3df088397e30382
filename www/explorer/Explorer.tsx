/** The Explorer view: type an entailment, read its verdict, and follow how it was reached. */

import { useEffect, useState } from "preact/hooks";
import { Editor } from "../editor/Editor";
import { Prose } from "../math/Maths";
import type { ViewProps } from "../state/session";
import type { Settings } from "../state/settings";
import { Icon } from "../ui/Icon";
import { lazily } from "../ui/lazily";
import { grouped } from "../ui/words";
import { GALLERY } from "./examples";
import { Options, Switches } from "./Options";
import { SyntaxHelp } from "./SyntaxHelp";
import type { StageName } from "./stages/Pipeline";
import { WithoutP } from "./stages/WithoutP";
import { useStepsDue } from "./useStepsDue";
import { Evidence } from "./verdict/Evidence";
import { Notes } from "./verdict/Notes";
import { Status } from "./verdict/Status";
import { type Check, useCheck } from "./verdict/useCheck";
import { Verdict } from "./verdict/Verdict";
import { isForP } from "./views";
import { Workbench } from "./Workbench";

const Proofs = lazily(async () => (await import("./predicates/Proofs")).Proofs);
const Pipeline = lazily(async () => (await import("./stages/Pipeline")).Pipeline);

/** What the gutter shows, in words, and a way through the entailments without the cursor. */
export function Chooser({ check, onChoose }: { check: Check; onChoose: (entailment: number) => void }) {
  const { index, entries = [], annotations } = check;
  if (entries.length < 2) return null;
  const tally = (["valid", "invalid", "unknown", "error"] as const).flatMap((kind) => {
    const count = annotations.marks?.filter((mark) => mark.kind === kind).length;
    return count ? `${grouped(count)} ${kind === "error" ? "unreadable" : kind}` : [];
  });
  const step = (by: number, name: "back" | "next", label: string) => (
    <button
      type="button"
      class="button quiet"
      aria-label={label}
      onClick={() => onChoose((index + by + entries.length) % entries.length)}
    >
      <Icon name={name} />
    </button>
  );
  return (
    <div class="row small muted chooser">
      <span>{tally.join(", ")}</span>
      {step(-1, "back", "Show the one above")}
      {grouped(index + 1)} of {grouped(entries.length)}
      {step(1, "next", "Show the one below")}
    </div>
  );
}

/** The verdict of the session's text. Work on it is noted, so that a text that closed the page is not checked again unasked. */
export function GuardedVerdict({ session, state, ...shown }: ViewProps & Parameters<typeof Verdict>[0]) {
  const { failure, entries, busy } = shown.check;
  const working = !state.held && failure === undefined && (!entries || busy);
  useEffect(() => (working ? session.guard() : undefined), [working, state.settings.text]);
  if (!state.held) return <Verdict {...shown} />;
  return (
    <Status
      actions={
        <button type="button" class="button primary" onClick={() => session.release()}>
          Check anyway
        </button>
      }
    >
      The page closed while it was checking this text, so it has not started again by itself.
    </Status>
  );
}

export function Explorer({ session, state }: ViewProps) {
  const { settings, held } = state;
  const choose = (entailment: number) => session.edit({ entailment, step: [] });
  const check = useCheck(settings, choose, held);
  const { subject, reply, entries } = check;
  const areStepsDue = useStepsDue(check);
  const [stage, setStage] = useState<StageName>("unfolding");
  // The switches change the tree, so the selected step does not outlive them.
  const reshape = (patch: Partial<Settings>) => session.edit({ ...patch, step: [] });

  return (
    <>
      <Workbench
        title="Does the left side entail the right?"
        lead={
          <Prose text="Both sides describe memory: `x ↦ 0` is one cell, and `Array(a, b)` is a run of cells. Edit the text, or pick an example." />
        }
        shelves={GALLERY}
        text={settings.text}
        onPick={(text) => session.navigate({ text })}
        help={<SyntaxHelp />}
      >
        <Editor
          label="Entailment"
          hint="x -> 1 * y -> 2 |- x != y"
          text={settings.text}
          annotations={check.annotations}
          onCursor={check.setCursor}
          onText={(text, cursor) => {
            reshape({ text });
            check.setCursor(cursor);
          }}
        >
          <Chooser check={check} onChoose={choose} />
        </Editor>
        <Notes check={check} />
        <GuardedVerdict {...{ session, state, check }} />
        {check.withoutZ3 && (
          <p class="note tone-unknown" role="alert">
            {check.withoutZ3}
          </p>
        )}
        <Options settings={settings} onChange={(patch) => session.edit(patch)} />
      </Workbench>
      <Evidence
        check={check}
        onText={(text) => session.navigate({ text, entailment: settings.entailment })}
      />
      {subject?.form?.logic === "predicates" ? (
        <Proofs
          {...{ subject, reply, settings }}
          index={check.index}
          onEdit={(patch) => session.edit(patch)}
        />
      ) : subject?.form && !isForP(subject) ? (
        <WithoutP form={subject.form} />
      ) : (
        <section class="explanation stack" aria-labelledby="explanation">
          <div class="row spread">
            <h2 id="explanation">Step by step</h2>
            <Switches settings={settings} onChange={reshape} />
          </div>
          {subject && areStepsDue && (
            <Pipeline
              key={JSON.stringify([subject.text, subject.frame, subject.prune])}
              {...{ subject, reply, stage }}
              onStage={setStage}
              exact={settings.exact}
              onExact={(exact) => session.edit({ exact })}
              step={settings.step.join(".")}
              onStep={(path) => session.edit({ step: path.split(".") })}
            />
          )}
          {!subject && (entries || held) && (
            <p class="muted">The steps appear here once there is an entailment to follow.</p>
          )}
        </section>
      )}
    </>
  );
}
