/** Why a valid entailment holds: the cases of the proof that the kernel checked, each with its picture. */

import { Maths, Prose } from "../../math/Maths";
import { MemoryStrips } from "../../pictures/MemoryStrips";
import { Awaited } from "../../ui/Awaited";
import { Region } from "../../ui/Region";
import { type ReasonCase, type Reasons, type Subject, useView } from "../views";
import "./reason.css";

function Sentences({ lines, muted }: { lines: string[]; muted?: boolean }) {
  if (lines.length === 0) return null;
  return (
    <p class={muted ? "muted" : undefined}>
      <Prose text={lines.join(" ")} />
    </p>
  );
}

function CaseCard({ heading, sentences, strips }: ReasonCase) {
  return (
    <li class="reason-case">
      <div class="stack tight">
        <p class="reason-heading">
          <Prose text={heading} />
        </p>
        <ul class="reason-sentences">
          {sentences.map((sentence) => (
            <li>
              <Prose text={sentence} />
            </li>
          ))}
        </ul>
      </div>
      {strips && (
        <figure>
          <MemoryStrips strips={strips} />
          {strips.sample.length > 0 && (
            <figcaption class="small muted">
              Drawn for{" "}
              <Maths text={strips.sample.map(({ name, value }) => `${name} = ${value}`).join(", ")} />
            </figcaption>
          )}
        </figure>
      )}
    </li>
  );
}

export function Cases({ parts, omission }: Reasons) {
  return (
    <>
      {parts.map(({ lead, cases, close }) => (
        <div class="stack tight">
          <Sentences lines={lead} />
          {cases.length > 0 && (
            <ol class={`plain reason-cases ${cases.length > 1 ? "several" : ""}`}>{cases.map(CaseCard)}</ol>
          )}
          <Sentences lines={close} muted />
        </div>
      ))}
      <Sentences lines={omission ? [omission] : []} muted />
    </>
  );
}

export function ReasonCard({ subject, titled = true }: { subject: Subject; titled?: boolean }) {
  const asked = useView("searches", "reason_why", [subject]);
  return (
    <Region class="card padded stack tight reason" name="Why it holds">
      {titled && <h2>Why it holds</h2>}
      <Awaited asked={asked}>{(reasons) => <Cases {...reasons} />}</Awaited>
      {/\barr(ay)?2\b/i.test(subject.text) && (
        <Sentences lines={["`Arr2(t, n)` is written out as `Arr(t, t+n−1)`."]} muted />
      )}
    </Region>
  );
}
