/** What can be taken away from the page: LaTeX, SMT-LIB, its pictures, and the code that embeds it. */

import { useState } from "preact/hooks";
import { embedCode } from "../embed/code";
import { askView, engines, isForP, type Matter, type Subject, settled, textOf } from "../explorer/views";
import { Prose } from "../math/Maths";
import { saveFile } from "../state/files";
import type { ViewProps } from "../state/session";
import type { Settings } from "../state/settings";
import { Awaited } from "../ui/Awaited";
import { CopyButton } from "../ui/CopyButton";
import { useAnswer } from "../ui/useAnswer";
import { sentence } from "../ui/words";
import { picturesShown } from "./pictures";
import "./export.css";

const FILES = {
  "derivation.tex": async (subject: Subject, signal: AbortSignal) =>
    // The verdict and the derivation have a time limit each.
    settled(
      await engines.searches.call("latex_derivation", [subject], { signal, seconds: 2 * subject.seconds }),
    ),
  "formula.smt2": async (subject: Matter, signal: AbortSignal) => {
    if (!isForP(subject)) {
      const { scripts, of_proof } = await askView("searches", "assertion_questions", [subject], signal);
      if (scripts.length === 0) throw new Error("no formula of arithmetic says what this text does");
      const claim =
        subject.form?.question === "formula" ? "no state satisfies the formula" : "the entailment is valid";
      const meaning = of_proof ? "the proof that heapfold found stands" : claim;
      const each = scripts.length > 1 ? " There is one question for each direction." : "";
      return `; unsat means that ${meaning}.${each}\n${scripts.join("(reset)\n")}`;
    }
    const { script, caveat } = await askView("searches", "explain_query", [subject], signal);
    const meaning = caveat
      ? `unsat does not show that the entailment is valid: ${caveat}`
      : "unsat means that the entailment is valid.";
    return `; ${meaning}\n${script}`;
  },
};

function Entailment({
  settings: { text, entailment, method, frame, prune, seconds },
}: {
  settings: Settings;
}) {
  const asked = useAnswer(`${entailment} ${text}`, async (signal) => {
    const { entries } = await askView("views", "explain_outline", [text], signal);
    const entry = entries[entailment] ?? entries.at(-1);
    if (!entry || entry.problem) return null;
    const subject = { text: textOf(text, entry), method, frame, prune, seconds, form: entry.form };
    return { subject, latex: settled(await engines.views.call("latex_entailment", [subject], { signal })) };
  });
  const [request, setRequest] = useState<{ name: keyof typeof FILES; subject: Subject; count: number }>();
  const saved = useAnswer(request && String(request.count), async (signal) => {
    if (request) saveFile(request.name, await FILES[request.name](request.subject, signal));
    return `Saved as ${request?.name}.`;
  });
  const download = (name: keyof typeof FILES, label: string, subject: Subject) => (
    <button
      type="button"
      class="button"
      onClick={() => setRequest({ name, subject, count: (request?.count ?? 0) + 1 })}
    >
      {label}
    </button>
  );
  return (
    <section class="stack tight">
      <h2 class="label">This entailment</h2>
      <Awaited asked={asked}>
        {(found) =>
          found ? (
            <div class="row">
              <CopyButton label="Copy as LaTeX" text={found.latex} />
              {download(
                "derivation.tex",
                `Save the ${isForP(found.subject) ? "derivation" : "answer"} as LaTeX`,
                found.subject,
              )}
              {download("formula.smt2", "Save the formula as SMT-LIB", found.subject)}
            </div>
          ) : (
            <p class="muted">LaTeX and SMT-LIB are offered once the text is an entailment.</p>
          )
        }
      </Awaited>
      <p class="muted" aria-live="polite">
        {request && (
          <Prose
            text={
              saved.error === undefined
                ? (saved.value ?? "Working it out…")
                : `Not saved. ${sentence(saved.error)}`
            }
          />
        )}
      </p>
    </section>
  );
}

function Pictures() {
  const [pictures] = useState(picturesShown);
  if (pictures.length === 0) return null;
  const tikz = pictures.flatMap((picture) => picture.tikz ?? []).join("\n");
  return (
    <section class="stack tight">
      <h2 class="label">Save a picture as SVG</h2>
      <div class="thumbnails">
        {pictures.map(({ description, svg }) => (
          <button type="button" class="button" onClick={() => saveFile("picture.svg", svg, "image/svg+xml")}>
            <img src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={`Save as SVG: ${description}`} />
          </button>
        ))}
      </div>
      {tikz && (
        <div class="row">
          <CopyButton label="Copy the boxes and arrows as TikZ" text={tikz} />
        </div>
      )}
    </section>
  );
}

function Embedding({ session, state }: ViewProps) {
  const link = session.link({ embed: true });
  const code = "url" in link ? embedCode(link.url, state.settings.view) : "";
  return (
    <section class="stack tight">
      <h2 class="label">In slides or a course page</h2>
      {"url" in link ? (
        <div class="embed-code">
          <input
            readOnly
            aria-label="Embed code"
            value={code}
            onFocus={(event) => event.currentTarget.select()}
          />
          <CopyButton label="Copy embed code" text={code} />
        </div>
      ) : (
        <p>{link.error}</p>
      )}
    </section>
  );
}

export function ExportPanel(props: ViewProps) {
  const { settings } = props.state;
  return (
    <div class="stack">
      {settings.view === "explorer" && <Entailment settings={settings} />}
      <Pictures />
      <Embedding {...props} />
    </div>
  );
}
