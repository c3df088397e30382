/** One entailment put to one solver. Whatever goes wrong on the way is an `unknown` with its reason. */

import { Z3, type Z3Answer } from "../../engine/z3";
import { messageOf } from "../../ui/words";
import {
  askView,
  isForP,
  type Judgement,
  type Matter,
  type Query,
  type Ruling,
  type Subject,
} from "../views";

export type Solver = "Cooper" | "z3";

export interface Reply extends Ruling, Omit<Judgement, "ruling"> {
  /** The solver cannot run in this browser at all, or cannot be asked about this text. */
  unavailable?: boolean;
  /** The solver took the entailment for valid, and the countermodel was found in checking that. */
  overruled?: boolean;
  /** The solver was asked about a proof, and not about the text. */
  ofProof?: boolean;
}

export type Solve = typeof solve;

export const unknown = (reason: string): Reply => ({ verdict: "unknown", reason });

const z3 = new Z3();

/** z3's answer to a script, or the reply that says why there is none. */
async function runZ3(
  script: string,
  seconds: number,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Z3Answer | Reply> {
  const outcome = await z3.solve(script, {
    seconds,
    signal,
    onProgress: (loaded, total) => onProgress?.(loaded / total),
  });
  if (outcome.kind === "cancelled") return unknown("you cancelled the check");
  if (outcome.kind === "failed") {
    return { ...unknown(outcome.message), unavailable: ["unavailable", "load"].includes(outcome.cause) };
  }
  return outcome.value;
}

/** z3's answer to one formula, as a reply. */
async function putToZ3(
  given: Subject,
  { script, method, caveat, idle, allowance }: Query,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  if (idle && caveat) return { ...unknown(caveat), method, millis: 0 };
  const subject = { ...given, method };
  const found = await runZ3(script, allowance ?? subject.seconds, signal, onProgress);
  if ("verdict" in found) return found;
  const { answer, model, millis, reason } = found;
  if (answer === "unknown") return { ...unknown(reason ?? "z3 found no answer"), method, millis };
  if (answer === "unsat" && caveat) return { ...unknown(caveat), method, millis };
  if (answer === "unsat") {
    const ruling = await askView("verdicts", "explain_corroboration", [subject], signal);
    return { ...ruling, overruled: ruling.verdict === "invalid", method, millis };
  }
  const ruling = await askView("verdicts", "explain_finding", [subject, { model: [...model] }], signal);
  return { ...ruling, method, millis };
}

async function askZ3(
  subject: Subject,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  const first = await askView("verdicts", "explain_query", [subject], signal);
  const { allowance, handover } = first;
  const reply = await putToZ3(subject, first, signal, onProgress);
  if (allowance === undefined) return { ...reply, handover };
  if (reply.verdict !== "unknown" || reply.unavailable) return reply;
  const rest: Subject = { ...subject, method: "direct", seconds: subject.seconds - allowance };
  const second = await putToZ3(rest, await askView("verdicts", "explain_query", [rest], signal), signal);
  return { ...second, handover, millis: second.millis && second.millis + (reply.millis ?? 0) };
}

const replyOf = ({ ruling, ...rest }: Judgement): Reply => ({ ...ruling, ...rest });

/** For a text that P does not decide, z3 gets a script for each direction. */
async function askZ3Each(
  subject: Subject,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  const { scripts, of_proof: ofProof } = await askView("verdicts", "assertion_questions", [subject], signal);
  if (scripts.length === 0) {
    return {
      ...unknown("z3 is not asked, as no formula of arithmetic says what this text does."),
      unavailable: true,
    };
  }
  let [millis, open]: [number, Reply?] = [0];
  for (const [place, script] of scripts.entries()) {
    const found = await runZ3(script, subject.seconds / scripts.length, signal, onProgress);
    if ("verdict" in found) return found;
    millis += found.millis;
    if (found.answer === "unknown") open = unknown(found.reason ?? "z3 found no answer");
    if (found.answer !== "sat") continue;
    if (ofProof)
      return {
        ...unknown("z3 refused a proof that the kernel took, which is a fault in one of them"),
        millis,
      };
    const model = { model: [...found.model] };
    return {
      ...replyOf(await askView("verdicts", "assertion_finding", [subject, place, model], signal)),
      millis,
    };
  }
  if (open) return { ...open, millis };
  const reply = replyOf(await askView("verdicts", "assertion_confirmation", [subject], signal));
  return { ...reply, overruled: reply.scene !== undefined, ofProof, millis };
}

export async function solve(
  solver: Solver,
  subject: Matter,
  signal: AbortSignal,
  onProgress?: (share: number) => void,
): Promise<Reply> {
  try {
    if (solver === "z3") return await (isForP(subject) ? askZ3 : askZ3Each)(subject, signal, onProgress);
    if (!isForP(subject)) return replyOf(await askView("verdicts", "assertion_judgement", [subject], signal));
    return await askView("verdicts", "explain_ruling", [subject], signal);
  } catch (error) {
    return unknown(messageOf(error));
  }
}
