/** The line that stands in place of the steps, for a text that P does not decide. */

import type { Form } from "../views";

function causeOf({ question, logic }: Form): string {
  if (logic === "law") return "it knows no assertion variables";
  if (logic === "general")
    return "it takes only symbolic heaps, which are facts beside a star of cells and arrays";
  return question === "formula"
    ? "it takes an entailment, and this is a lone formula"
    : "it takes one direction at a time, so write ⊢ to follow one";
}

export function WithoutP({ form }: { form: Form }) {
  return <p class="muted">The translation P has no steps here: {causeOf(form)}.</p>;
}
