/** The student's progress for a component, which is drawn again when it changes here or in another tab. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { Lesson } from "./lesson";
import { type Progress, progress } from "./progress";

export function useProgress(store = progress): Progress {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    const changed = () => redraw({});
    const unsubscribe = store.subscribe(changed);
    addEventListener("storage", changed);
    return () => {
      unsubscribe();
      removeEventListener("storage", changed);
    };
  }, [store]);
  return store;
}

/** What an answer is stored under. Two sheets of homework that ask the same keep an answer each. */
export const keyOf = ({ homework, title }: Lesson, question: string) =>
  homework ? `${title}: ${question}` : question;

export function solvedIn({ exercises }: Lesson): number {
  const { attempts } = progress;
  return exercises.filter(({ question }) => attempts.get(question)?.solved).length;
}
