import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** Whether the element fills the screen, and a way to switch that, unless the browser forbids it. */
export function useFullScreen(element: RefObject<HTMLElement | null>): [boolean, (() => void) | undefined] {
  const [full, setFull] = useState(false);
  useLayoutEffect(() => {
    const look = () => setFull(element.current !== null && document.fullscreenElement === element.current);
    document.addEventListener("fullscreenchange", look);
    return () => document.removeEventListener("fullscreenchange", look);
  }, []);
  // A refusal leaves the page as it was.
  const toggle = () =>
    void (full ? document.exitFullscreen() : element.current?.requestFullscreen())?.catch(() => {});
  return [full, document.fullscreenEnabled ? toggle : undefined];
}
