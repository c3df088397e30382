/** The check of a lesson as it is typed, and what it found. */

import { useMemo } from "preact/hooks";
import { Engine } from "../../engine/engine";
import { Prose } from "../../math/Maths";
import { useAnswer } from "../../ui/useAnswer";
import { counted, sentence } from "../../ui/words";
import { audit } from "../audit";
import { asking } from "../checker";
import { type Fault, readLesson } from "../lesson";
import type { Ask } from "../marking";

const worker = new Engine();

export interface Audited {
  blocks: number;
  faults: Fault[];
}

/** An edit leaves most blocks as they were, and those are not put to the checker again. */
export function useAudit(text: string | undefined): Audited | undefined {
  const known = useMemo(() => new Map<string, unknown>(), []);
  return useAnswer(text, async (signal) => {
    const ask: Ask = async (name, ...args) => {
      const key = JSON.stringify([name, args]);
      if (!known.has(key)) known.set(key, await asking(signal, worker)(name, ...args));
      return known.get(key) as never;
    };
    const lesson = readLesson(text ?? "");
    return { blocks: lesson.blocks.size, faults: await audit(ask, lesson) };
  }).value;
}

export function Audit({
  audited,
  onLine,
}: {
  audited: Audited | undefined;
  onLine?: (line: number) => void;
}) {
  const tone = audited ? (audited.faults.length > 0 ? "tone-invalid" : "tone-valid") : "";
  return (
    <div class={`note audit ${tone}`} aria-live="polite">
      {!audited && "Checking the lesson…"}
      {audited?.faults.length === 0 &&
        `${counted(audited.blocks, "live block")} checked: every claim and solution is right.`}
      {audited?.faults.map(({ line, message }) => (
        <p>
          {onLine ? (
            <button type="button" class="link" onClick={() => onLine(line)}>
              Line {line}:
            </button>
          ) : (
            <strong>Line {line}:</strong>
          )}{" "}
          <Prose text={sentence(message)} />
        </p>
      ))}
    </div>
  );
}
