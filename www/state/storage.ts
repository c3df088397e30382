// The browser's storage, which may be forbidden or full. Nothing here throws.

type Area = "localStorage" | "sessionStorage";

export function readStored(key: string, area: Area = "localStorage"): string | undefined {
  try {
    return globalThis[area].getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Stores a value, or removes it if it is `undefined`. On failure the old value stays. */
export function writeStored(key: string, value: string | undefined, area: Area = "localStorage"): boolean {
  try {
    if (value === undefined) globalThis[area].removeItem(key);
    else globalThis[area].setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

/** The keys of the local storage that start so. */
export function storedKeys(prefix: string): string[] {
  try {
    const keys = Array.from({ length: localStorage.length }, (_, at) => localStorage.key(at) ?? "");
    return keys.filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

/** The value of a JSON text, or `undefined` if it is none. */
export function parsed(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

/** After a write has failed: whether that was for want of room, since the storage holds something. */
export const isFull = (): boolean => storedKeys("").length > 0;

let persistence: Promise<boolean> | undefined;

/** Asks the browser, once, not to clear the storage when it needs room. Says whether it agreed. */
export function askToPersist(): Promise<boolean> {
  persistence ??= (async () => navigator.storage.persist())().catch(() => false);
  return persistence;
}
