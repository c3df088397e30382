/** A triple to edit with its verdict and failing run, and no more: what a lesson and an embedded page show. */

import { Editor } from "../editor/Editor";
import { Verdict } from "../explorer/verdict/Verdict";
import type { Settings } from "../state/settings";
import { FailureCard } from "./FailureCard";
import { useProof } from "./useProof";
import { wordingOf } from "./wording";

interface Props {
  settings: Settings;
  onEdit: (patch: Partial<Settings>) => void;
  /** Whether its verdict is the page's one status. */
  live: boolean;
}

export function LiveProgram({ settings, onEdit, live }: Props) {
  const { check, proof, annotations } = useProof(settings, (entailment) => onEdit({ entailment, step: [] }));
  function type(text: string, cursor: number) {
    check.setCursor(cursor);
    onEdit({ text });
  }
  return (
    <div class="programs stack tight">
      <Editor
        compact
        isProgram
        label="Program"
        text={settings.text}
        annotations={annotations}
        onCursor={check.setCursor}
        onText={type}
      />
      <div aria-live={live ? undefined : "polite"}>
        <Verdict check={check} live={live} wording={wordingOf(proof)} />
      </div>
      {proof?.failure && <FailureCard failure={proof.failure} />}
    </div>
  );
}
