/** How answers about programs are worded. */

import type { Wording } from "../explorer/verdict/Verdict";
import type { Proof } from "../explorer/views";
import { Prose } from "../math/Maths";
import { counted, sentence } from "../ui/words";

export function wordingOf(proof: Proof | undefined): Wording {
  const count = proof?.obligations ?? 0;
  return {
    valid:
      count > 0
        ? `No run from the precondition goes wrong. The proof rests on ${counted(count, "entailment")}.`
        : "No state satisfies the precondition, so there is no run that could go wrong.",
    invalid: proof?.failure && (
      <Prose typed text={sentence(`Line ${proof.failure.line}: ${proof.failure.message}`)} />
    ),
    empty: "The text holds no triple or procedure yet. Type one, or choose an example.",
  };
}
