/** The student's progress for a component, which is drawn again when it changes here or in another tab. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { Lesson } from "./lesson";
import { Progress } from "./progress";

export const progress = new Progress();

export function useProgress(): Progress {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    const changed = () => redraw({});
    const unsubscribe = progress.subscribe(changed);
    addEventListener("storage", changed);
    return () => {
      unsubscribe();
      removeEventListener("storage", changed);
    };
  }, []);
  return progress;
}

export function solvedIn({ exercises }: Lesson): number {
  const { attempts } = progress;
  return exercises.filter(({ question }) => attempts.get(question)?.solved).length;
}
