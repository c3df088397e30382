/** Verifies a text as it is typed, by the explorer's machinery: the chosen triple first, then the others. */

import { useMemo } from "preact/hooks";
import type { Annotations } from "../editor/annotations";
import { type Reply, unknown } from "../explorer/verdict/solvers";
import { type Check, type CheckSettings, type Language, useCheck } from "../explorer/verdict/useCheck";
import { askView, type Proof, type Subject } from "../explorer/views";
import { messageOf } from "../ui/words";

/** A triple's subject also says on which line of the text it starts. */
export const firstLineOf = (subject: Subject & { line?: number }) => subject.line ?? 1;

const PROGRAMS: Language = {
  async entries(text, signal) {
    const { entries } = await askView("views", "program_triples", [text], signal);
    let [line, counted] = [1, 0];
    return entries.map((entry) => {
      line += text.slice(counted, entry.from).split("\n").length - 1;
      counted = entry.from;
      return { ...entry, line };
    });
  },
  async solve(_solver, subject, signal): Promise<Reply & { proof?: Proof }> {
    try {
      const proof = await askView("verdicts", "program_proof", [subject, firstLineOf(subject)], signal);
      const { verdict, checked, reason, millis, method } = proof;
      return { verdict, checked, reason, millis, method, proof };
    } catch (error) {
      return unknown(messageOf(error));
    }
  },
};

export interface Proving {
  check: Check;
  /** Of the chosen triple. Its positions count from `start`. */
  proof?: Proof | undefined;
  start: number;
  /** The check's own, and the place of the failure. */
  annotations: Annotations;
}

export function useProof(settings: CheckSettings, onChoose: (triple: number) => void, held = false): Proving {
  const check = useCheck({ ...settings, solver: "cooper" }, onChoose, held, PROGRAMS);
  const { proof } = (check.reply ?? {}) as { proof?: Proof };
  const start = check.entries?.[check.index]?.from ?? 0;
  const annotations = useMemo(() => {
    if (!proof?.failure) return check.annotations;
    const { from, to, fault } = proof.failure;
    const problem = { from: start + from, to: start + to, message: fault };
    return { ...check.annotations, problems: [...(check.annotations.problems ?? []), problem] };
  }, [check.annotations, proof, start]);
  return { check, proof, start, annotations };
}
