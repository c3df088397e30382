/** The workers of the course. An answer never waits behind a hard example, or behind the check of a whole lesson. */

import { Engine } from "../engine/engine";
import { settled } from "../explorer/views";
import type { Ask } from "./marking";

/** Marking takes up to three decisions, of ten seconds each. */
const SECONDS = 30;

const workers = { answers: new Engine(), audits: new Engine() };

export function asking(signal?: AbortSignal, worker: keyof typeof workers = "answers"): Ask {
  return async (name, ...args) =>
    settled(await workers[worker].call(name, args, { signal, seconds: SECONDS }));
}
