import { useLayoutEffect } from "preact/hooks";

/**
 * An effect that measures or scrolls. It runs as the next frame starts: measuring lays the page out, which would
 * double the task that has just built it.
 */
export function useBeforePaint(effect: () => void, inputs: readonly unknown[]): void {
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(effect);
    return () => cancelAnimationFrame(frame);
  }, inputs);
}
