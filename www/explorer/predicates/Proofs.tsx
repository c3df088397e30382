/** In place of the steps of P, for a text with predicates: the search's proof, or the student's own. */

import { useState } from "preact/hooks";
import type { Settings } from "../../state/settings";
import type { Reply } from "../verdict/solvers";
import type { Matter } from "../views";
import { ByHand } from "./ByHand";
import { FoundProof } from "./FoundProof";

interface Props {
  subject: Matter;
  reply: Reply | undefined;
  settings: Settings;
  /** Which entailment of the text the subject is. */
  index: number;
  onEdit: (patch: Partial<Settings>) => void;
}

export function Proofs({ subject, reply, settings: { proof, step }, index, onEdit }: Props) {
  const lines = proof.split("\n");
  const steps = (lines[index] ?? "").split(";").filter((line) => line.trim());
  const [choice, setChoice] = useState<boolean>();
  const isByHand = choice ?? steps.length > 0;
  const isProved = reply?.verdict === (subject.form?.question === "formula" ? "invalid" : "valid");
  function keep(own: string[]) {
    const all = Array.from({ length: Math.max(lines.length, index + 1) }, (_, at) => lines[at] ?? "");
    setChoice(true);
    onEdit({ proof: all.with(index, own.join(";")).join("\n").trimEnd() });
  }
  return (
    <section class="explanation stack" aria-labelledby="explanation">
      <div class="row spread">
        <h2 id="explanation">{isByHand ? "Your proof" : "Step by step"}</h2>
        <button type="button" class="button" onClick={() => setChoice(!isByHand)}>
          {isByHand
            ? "Show the search's proof"
            : steps.length > 0
              ? "Back to your proof"
              : "Prove it by hand"}
        </button>
      </div>
      {isByHand && <ByHand key={subject.text} subject={subject} steps={steps} onSteps={keep} />}
      {!isByHand && isProved && (
        <FoundProof
          key={subject.text}
          subject={subject}
          step={step.join(".")}
          onStep={(node) => onEdit({ step: [node] })}
        />
      )}
      {!isByHand && reply && !isProved && (
        <p class="muted">
          {reply.verdict === "unknown"
            ? "The search has found no proof."
            : "It has no proof. Try one by hand to see where that fails."}
        </p>
      )}
    </section>
  );
}
