/** A mark, with the picture that shows why. */

import { FormulaTree } from "../../explorer/meaning/FormulaTree";
import { sketchOf } from "../../explorer/meaning/sketch";
import { FalseFormula } from "../../explorer/verdict/FalseFormula";
import { type Evidence, type Mark, type Scene, useView } from "../../explorer/views";
import { Prose } from "../../math/Maths";
import { HeapPicture } from "../../pictures/HeapPicture";
import { FailureCard } from "../../programs/FailureCard";
import { useProof } from "../../programs/useProof";
import { DEFAULTS } from "../../state/settings";
import { lazily } from "../../ui/lazily";
import type { Exercise } from "../block";
import { Inline } from "../Markdown";
import "../../explorer/meaning/meaning.css";

const FigureView = lazily(async () => (await import("../../explorer/predicates/FigureView")).FigureView);

function SceneView({
  exercise,
  scene,
  about,
}: {
  exercise: Exercise;
  scene: Scene;
  about: string | undefined;
}) {
  const args = about ? ([{ ...exercise.subject, text: about }, sketchOf(scene)] as const) : undefined;
  const sides = useView("searches", "assertion_evaluation", args && [...args]).value?.sides ?? [];
  return (
    <>
      <HeapPicture store={scene.store} heap={scene.heap} />
      {scene.instances.map(({ name, value }) => (
        <p>
          <Prose text={`\`${name}\` stands for \`${value}\``} />
        </p>
      ))}
      {sides.map((side) => (
        <FormulaTree part={side} />
      ))}
    </>
  );
}

function FailingRun({ text, entry, isOutline }: { text: string; entry: number; isOutline: boolean }) {
  const { proof } = useProof({ ...DEFAULTS, text, entailment: entry }, () => {});
  const start = isOutline ? "the assertion above this step" : undefined;
  return (
    <div class="programs">{proof?.failure && <FailureCard failure={proof.failure} start={start} />}</div>
  );
}

function EvidenceView({ exercise, evidence }: { exercise: Exercise; evidence: Evidence }) {
  switch (evidence.kind) {
    case "countermodel": {
      const { store, heap, failures } = evidence.countermodel;
      return (
        <>
          <HeapPicture {...{ store, heap }} marked={failures.flatMap(({ address }) => address ?? [])} />
          <ul class="plain stack findings">
            {failures.map(({ succedent, reason }) => (
              <FalseFormula text={succedent} reason={reason} />
            ))}
          </ul>
        </>
      );
    }
    case "scene":
      return <SceneView exercise={exercise} scene={evidence.scene} about={evidence.about} />;
    case "figure":
      return <FigureView figure={evidence.figure} />;
    case "run":
      return (
        <FailingRun isOutline={exercise.kind === "outline"} text={evidence.text} entry={evidence.entry} />
      );
  }
}

export function Feedback({
  exercise,
  mark: { right, message, evidence },
}: {
  exercise: Exercise;
  mark: Mark;
}) {
  const { why, isWithheld } = exercise;
  const more =
    "When it is marked, your teacher's copy also checks that it says neither too much nor too little.";
  return (
    <div class="stack tight">
      <div class={`note stack tight ${right ? "tone-valid" : "tone-invalid"}`}>
        <p>
          <strong>{right ? (isWithheld ? "Right so far." : "Correct.") : "Not yet."}</strong>{" "}
          <Prose text={message} /> {right && isWithheld && more}
        </p>
        {right && why && (
          <p>
            <Inline text={why} />
          </p>
        )}
      </div>
      {evidence && <EvidenceView {...{ exercise, evidence }} />}
    </div>
  );
}
