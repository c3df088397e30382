/** Decides the entailments that are not being explored, one after another, for their marks in the gutter. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Subject } from "../views";
import type { Reply, Solve, Solver } from "./solvers";

type Verdict = Reply["verdict"];

/** The marks are redrawn at most this often. */
const REDRAW_MILLIS = 120;

/** An entry with a problem has no subject. Nothing starts unless `idle`, and `chosen` is left to the caller. */
export function useGutter(
  subjects: (Subject | undefined)[] | undefined,
  chosen: Subject | undefined,
  solver: Solver,
  idle: boolean,
  solve: Solve,
): { verdicts: (Verdict | undefined)[]; busy: boolean } {
  const keys = useMemo(
    () => subjects?.map((subject) => subject && solver + JSON.stringify(subject)),
    [subjects, solver],
  );
  // An edit in one entailment keeps the verdicts of the others.
  const known = useRef(new Map<string | undefined, Verdict>());
  const [drawn, redraw] = useState(0);

  useEffect(() => {
    if (!subjects || !keys || !idle) return;
    const present = new Set(keys);
    known.current = new Map([...known.current].filter(([key]) => present.has(key)));
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    (async () => {
      for (const [at, subject] of subjects.entries()) {
        if (!subject || subject === chosen || known.current.has(keys[at])) continue;
        // A mark names no method, so it need not wait for P.
        const ask = (asked: Solver) => solve(asked, { ...subject, allowance: 0 }, controller.signal);
        const first = await ask(solver);
        const { verdict } = first.unavailable ? await ask("Cooper") : first;
        if (controller.signal.aborted) return;
        known.current.set(keys[at], verdict);
        if (timer !== undefined) continue;
        timer = setTimeout(() => {
          timer = undefined;
          redraw((count) => count + 1);
        }, REDRAW_MILLIS);
      }
    })();
    return () => controller.abort();
  }, [keys, chosen, idle]);

  const verdicts = useMemo(() => keys?.map((key) => known.current.get(key)) ?? [], [keys, drawn]);
  const open = subjects?.some((subject, at) => subject && subject !== chosen && !verdicts[at]) ?? false;
  return { verdicts, busy: idle && open };
}
