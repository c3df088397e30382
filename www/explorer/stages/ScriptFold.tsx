/** The formula of the subject's method as SMT-LIB, to copy or save. */

import { Prose } from "../../math/Maths";
import { saveFile } from "../../state/files";
import { Awaited } from "../../ui/Awaited";
import { CopyButton } from "../../ui/CopyButton";
import { Fold } from "../../ui/Fold";
import { Scroller } from "../../ui/Scroller";
import { grouped, sentence } from "../../ui/words";
import { type Subject, useView } from "../views";

const PREVIEW = 20_000;

function Script({ subject }: { subject: Subject }) {
  const asked = useView("searches", "explain_query", [subject]);
  return (
    <Awaited asked={asked}>
      {({ script, caveat }) => (
        <div class="stack tight">
          <div class="row">
            <CopyButton label="Copy SMT-LIB" text={script} />
            <button type="button" class="button" onClick={() => saveFile("formula.smt2", script)}>
              Download
            </button>
            <span class="small muted">
              It asks for a counterexample, so <code>unsat</code> means that the formula is true.
              {script.length > PREVIEW &&
                ` Shown are ${grouped(PREVIEW)} of ${grouped(script.length)} characters; both buttons give them all.`}
            </span>
          </div>
          {caveat && (
            <p class="note tone-unknown small">
              Here <code>unsat</code> does not show that the entailment is valid.{" "}
              <Prose text={sentence(caveat)} />
            </p>
          )}
          <Scroller label="SMT-LIB" class="source">
            <pre>{script.slice(0, PREVIEW)}</pre>
          </Scroller>
        </div>
      )}
    </Awaited>
  );
}

export function ScriptFold({ subject }: { subject: Subject }) {
  return (
    <Fold summary="As SMT-LIB">
      <Script subject={subject} />
    </Fold>
  );
}
