/** What each kind of exercise asks, unless its lesson says so in other words. */

import type { Exercise } from "../block";

const ASKS: Record<Exercise["kind"], string> = {
  decide: "Is this valid?",
  model: "Build a state that is as described.",
  countermodel: "Build a countermodel: make the left side true and the right side false.",
  clause: "Which clause of P applies? Go on until you reach a leaf.",
  hole: "Fill in what is missing, so that the entailment is valid.",
  frame: "Find the frame: say which cells are left over, and what they hold.",
  precondition: "Give a precondition under which this is valid. Ask for no more than is needed.",
  postcondition: "Give a postcondition that says all that is known at the end.",
  invariant: "Give an invariant with which this is valid.",
  outline: "Complete the outline. Each step may use only the assertion just above it.",
  describe: "Write one assertion that is true in the pictures marked “true”, and false in the others.",
  define: "Define the predicate, so that it is true in the pictures marked “true” and false in the others.",
  prove: "Prove this, one step at a time.",
  refute: "This is no law. Choose a formula for each letter so that it becomes invalid.",
};

export const askOf = ({ ask, kind }: Exercise): string => ask ?? ASKS[kind];
