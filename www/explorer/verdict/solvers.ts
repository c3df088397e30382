/** One entailment put to one solver. Whatever goes wrong on the way is an `unknown` with its reason. */

import { Z3 } from "../../engine/z3";
import { messageOf } from "../../ui/words";
import { askView, type Ruling, type Subject } from "../views";

export type Solver = "Cooper" | "z3";

export interface Reply extends Ruling {
  /** The solver cannot run in this browser at all. */
  unavailable?: boolean;
}

export type Solve = typeof solve;

export const unknown = (reason: string): Reply => ({ verdict: "unknown", reason });

const z3 = new Z3();

async function askZ3(
  subject: Subject,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  const { script, method, caveat, idle } = await askView("verdicts", "explain_query", [subject], signal);
  if (idle && caveat) return { ...unknown(caveat), method, millis: 0 };
  const outcome = await z3.solve(script, {
    seconds: subject.seconds,
    signal,
    onProgress: (loaded, total) => onProgress?.(loaded / total),
  });
  if (outcome.kind === "cancelled") return unknown("you cancelled the check");
  if (outcome.kind === "failed") {
    return { ...unknown(outcome.message), unavailable: ["unavailable", "load"].includes(outcome.cause) };
  }
  const { answer, model, millis, reason } = outcome.value;
  if (answer === "unknown") return { ...unknown(reason ?? "z3 found no answer"), method, millis };
  if (answer === "unsat") return { ...(caveat ? unknown(caveat) : { verdict: "valid" }), method, millis };
  const ruling = await askView("verdicts", "explain_finding", [subject, { model: [...model] }], signal);
  return { ...ruling, method, millis };
}

export async function solve(
  solver: Solver,
  subject: Subject,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  try {
    if (solver === "z3") return await askZ3(subject, signal, onProgress);
    return await askView("verdicts", "explain_ruling", [subject], signal);
  } catch (error) {
    return unknown(messageOf(error));
  }
}
