/** Proving an entailment by hand. Each step is marked as it is taken. */

import { lazily } from "../../ui/lazily";
import type { AnswerProps } from "./answers";
import { Statement } from "./statements";

const ByHand = lazily(async () => (await import("../../explorer/predicates/ByHand")).ByHand);

export function ProofAnswer({ exercise, answer, onAnswer }: AnswerProps) {
  return (
    <>
      <Statement exercise={exercise} />
      <ByHand
        subject={exercise.subject}
        steps={answer}
        onSteps={(steps) => onAnswer(steps, true)}
        hints={exercise.solution.length > 0}
      />
    </>
  );
}
