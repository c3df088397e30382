/** The views that `src/explain` makes, and the workers that make them. */

import type { Entry, Form, Subject } from "../../pkg/wasm/heapfold";
import { Engine } from "../engine/engine";
import type { Outcome } from "../engine/outcome";
import { type Asked, useAnswer } from "../ui/useAnswer";

export type * from "../../pkg/wasm/heapfold";

type Exports = typeof import("../../pkg/wasm/heapfold");

/** The place of a call of P: which sorted entailment, then which case at each step, joined by dots. */
export type Path = string;

/** A subject, with the form that its text was read as. A program has none. */
export type Matter = Subject & { form?: Form | undefined };

/** Whether it is an entailment between symbolic heaps, which the views of P take. */
export const isForP = ({ form }: { form?: Form | undefined }) =>
  !form || (form.question === "entailment" && form.logic === "symbolic");

/** The text of an entry, after the definitions that it needs. */
export const textOf = (text: string, { preamble = "", from, to }: Entry) => preamble + text.slice(from, to);

/** Three workers, so that neither a hard verdict nor a long search keeps the tree from opening. */
export const engines = { verdicts: new Engine(), views: new Engine(), searches: new Engine() };

/** The value of an outcome; anything else is thrown, with its message. */
export function settled<Value>(outcome: Outcome<Value>): Value {
  if (outcome.kind === "done") return outcome.value;
  throw new Error(outcome.kind === "failed" ? outcome.message : "The work was cancelled.");
}

type ViewName = Extract<
  keyof Exports,
  `${"assertion" | "cooper" | "explain" | "program" | "proof" | "reason"}_${string}`
>;
type Arguments<Name extends ViewName> = Parameters<Exports[Name]>;
type View<Name extends ViewName> = ReturnType<Exports[Name]>;

export async function askView<Name extends ViewName>(
  engine: keyof typeof engines,
  name: Name,
  args: Arguments<Name>,
  signal?: AbortSignal,
): Promise<View<Name>> {
  const { seconds } = args[0] as Partial<Subject>;
  return settled(await engines[engine].call(name, args, { signal, seconds })) as View<Name>;
}

/** A view for a component. Without arguments nothing is asked. */
export function useView<Name extends ViewName>(
  engine: keyof typeof engines,
  name: Name,
  args: Arguments<Name> | undefined,
): Asked<View<Name>> {
  const key = args && JSON.stringify([name, args]);
  return useAnswer(key, (signal) => askView(engine, name, args as Arguments<Name>, signal));
}
