/** What follows a verdict: why a valid entailment holds, or how an invalid one can be repaired. */

import type { Check } from "../verdict/useCheck";
import { ReasonCard } from "./ReasonCard";
import { Repairs } from "./Repairs";

/** `onText` gets the whole text, with the chosen entailment repaired. */
export function Reasons({ check, onText }: { check: Check; onText: (text: string) => void }) {
  const { subject, reply, text } = check;
  const entry = check.entries?.[check.index];
  if (!subject || !entry) return null;
  const key = JSON.stringify(subject);
  if (reply?.verdict === "valid") {
    return <ReasonCard key={key} subject={{ ...subject, method: reply.method ?? subject.method }} />;
  }
  const apply = (repaired: string) => onText(text.slice(0, entry.from) + repaired + text.slice(entry.to));
  return reply?.verdict === "invalid" ? <Repairs key={key} subject={subject} onApply={apply} /> : null;
}
