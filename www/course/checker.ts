/** The workers of the course. An answer never waits behind a hard example, or behind the check of a whole lesson. */

import { Engine } from "../engine/engine";
import { settled } from "../explorer/views";
import type { Ask } from "./marking";

/** After a verdict, its picture may take this long. */
const DRAWING_SECONDS = 4;

const answers = new Engine();

export function asking(signal?: AbortSignal, engine = answers): Ask {
  return async (name, ...args) =>
    settled(await engine.call(name, args, { signal, seconds: args[0].seconds + DRAWING_SECONDS }));
}
