// The last chance to save: the page is hidden, closed, or about to reload itself.

const RELOADING = "heapfold-reloading";

export function beforeLeaving(save: () => void): void {
  for (const event of [RELOADING, "beforeunload", "pagehide", "visibilitychange"]) {
    addEventListener(event, save);
  }
}

/** Reloads the page and loses nothing. The address must be current before the reload reads it. */
export function reload(): void {
  dispatchEvent(new Event(RELOADING));
  location.reload();
}
