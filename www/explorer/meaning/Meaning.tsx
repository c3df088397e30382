/** What follows the verdict on a text that P does not decide: its countermodel, its reason, or states that satisfy it. */

import type { ComponentChildren } from "preact";
import { Awaited } from "../../ui/Awaited";
import { Fold } from "../../ui/Fold";
import { Region } from "../../ui/Region";
import type { Reply } from "../verdict/solvers";
import { type Matter, type Scene, useView } from "../views";
import { ArgumentView } from "./ArgumentView";
import { StateView } from "./StateView";
import "./meaning.css";

interface Props {
  subject: Matter;
  reply: Reply;
  /** Whether to fold away all but a countermodel, or the states of a lone formula. */
  compact?: boolean;
}

export function Card({
  title,
  name = title,
  folded,
  children,
}: {
  title: string;
  name?: string;
  folded?: boolean;
  children: ComponentChildren;
}) {
  const card = (
    <Region class="card padded stack tight" name={name}>
      {!folded && <h2>{title}</h2>}
      {children}
    </Region>
  );
  return folded ? <Fold summary={title}>{card}</Fold> : card;
}

/** Small states that satisfy the left side. If none is found there is `fallback`, or else the empty heap. */
function Examples({
  subject,
  fallback,
  isDrawing,
}: {
  subject: Matter;
  fallback?: Scene | undefined;
  isDrawing?: boolean;
}) {
  const asked = useView("searches", "assertion_gallery", [subject]);
  return (
    <Awaited asked={asked}>
      {({ scenes, blank }) => (
        <StateView
          subject={subject}
          scenes={scenes.length > 0 ? scenes : [fallback ?? blank]}
          isDrawing={isDrawing}
        />
      )}
    </Awaited>
  );
}

/** For an entailment between symbolic heaps, whose countermodel and reason have cards of their own. */
export function OwnState({ subject, reply: { countermodel } }: Props) {
  return (
    <Region class="card padded" name="In a state">
      {countermodel ? (
        <StateView subject={subject} scenes={[{ ...countermodel, instances: [] }]} isDrawing />
      ) : (
        <Examples subject={subject} isDrawing />
      )}
    </Region>
  );
}

export function Meaning({ subject, reply: { verdict, scene }, compact = false }: Props) {
  const isFormula = subject.form?.question === "formula";
  if (scene && isFormula) {
    return (
      <Card title="States that satisfy it">
        <Examples subject={subject} fallback={scene} />
      </Card>
    );
  }
  if (scene) {
    return (
      <Card title="A countermodel" name="Countermodel">
        <StateView subject={subject} scenes={[scene]} />
      </Card>
    );
  }
  return (
    <>
      {verdict !== "unknown" && (
        <Card title={isFormula ? "Why no state satisfies it" : "Why it holds"} folded={compact}>
          {isFormula && (
            <p class="muted">It is taken as the left side of an entailment whose right side is false.</p>
          )}
          <ArgumentView subject={subject} />
        </Card>
      )}
      <Card title="In a state" folded={compact || verdict === "unknown"}>
        <Examples subject={subject} />
      </Card>
    </>
  );
}
