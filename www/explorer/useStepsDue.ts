/** The steps need a larger download than a verdict does, so on a first visit they let the verdict go first. */

import { useEffect, useState } from "preact/hooks";
import type { Check } from "./verdict/useCheck";

/** How long they wait for a verdict that is slow. */
const WAIT_MILLIS = 1000;

/** Whether the steps may be fetched. Once they may, that stays so. */
export function useStepsDue({ subject, reply }: Check): boolean {
  const [isDue, setDue] = useState(false);
  const [isAsked, isAnswered] = [subject !== undefined, reply !== undefined];
  useEffect(() => {
    if (isDue || !isAsked) return;
    const timer = setTimeout(() => setDue(true), isAnswered ? 0 : WAIT_MILLIS);
    return () => clearTimeout(timer);
  }, [isAsked, isAnswered]);
  return isDue;
}
