/** What stands under a verdict, in the explorer and wherever a text is live: its countermodel, or its reason. */

import { Fold } from "../../ui/Fold";
import { lazily } from "../../ui/lazily";
import { isForP } from "../views";
import { CountermodelCard } from "./CountermodelCard";
import type { Check } from "./useCheck";

const Meaning = lazily(async () => (await import("../meaning/Meaning")).Meaning);
const Predicates = lazily(async () => (await import("../predicates/Predicates")).Predicates);
const OwnState = lazily(async () => (await import("../meaning/Meaning")).OwnState);
const Reasons = lazily(async () => (await import("../reason/Reasons")).Reasons);
const ReasonCard = lazily(async () => (await import("../reason/ReasonCard")).ReasonCard);

interface Props {
  check: Check;
  /** Gets the whole text, with the chosen entailment repaired. Without it, the view is a compact one. */
  onText?: (text: string) => void;
}

export function Evidence({ check, onText }: Props) {
  const { subject, reply } = check;
  if (!subject || !reply) return null;
  // A state that was drawn for one text is not kept for another, nor over another solver's countermodel.
  const key = JSON.stringify([subject.text, reply.verdict, reply.scene, reply.countermodel]);
  if (subject.form?.logic === "predicates") return <Predicates key={key} {...{ subject, reply }} />;
  if (!isForP(subject)) return <Meaning key={key} {...{ subject, reply }} compact={!onText} />;
  return (
    <>
      {reply.countermodel && <CountermodelCard countermodel={reply.countermodel} />}
      {onText && <Reasons check={check} onText={onText} />}
      {!onText && reply.verdict === "valid" && (
        <Fold summary="Why it holds">
          <ReasonCard key={subject.text} subject={subject} titled={false} />
        </Fold>
      )}
      {onText && (
        <Fold summary="Draw a state, and see which parts hold in it">
          <OwnState key={key} {...{ subject, reply }} />
        </Fold>
      )}
    </>
  );
}
