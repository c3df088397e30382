// Gets the page the shared memory that z3's threads need.
//
// The page reloads itself in one case only: z3 is asked for, and the page was loaded before the
// service worker could add its headers. It does so once, never in a loop, and never inside a frame.

import { reload } from "../state/leaving.ts";
import { readStored, writeStored } from "../state/storage.ts";
import { activate } from "./registration.ts";

const RELOADED_KEY = "heapfold.reloaded";

let isReloading = false;

/** Isolation only permits it: WebKitGTK has none even then. */
function canShareMemory(): boolean {
  try {
    const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
    return buffer instanceof SharedArrayBuffer && typeof Atomics === "object";
  } catch {
    return false;
  }
}

async function whyNotIsolated(signal?: AbortSignal): Promise<string> {
  if (window.top !== window) return "it is inside another page";
  const registration = await activate();
  if (typeof registration === "string") return registration;
  if (signal?.aborted) return "the check was cancelled";
  if (!isReloading) {
    if (readStored(RELOADED_KEY, "sessionStorage")) return "the browser ignores the headers that ask for it";
    if (!writeStored(RELOADED_KEY, "yes", "sessionStorage")) return "the browser allows no storage here";
    isReloading = true;
    reload();
  }
  return new Promise(() => {});
}

/** A sentence on why z3 cannot run here, or `undefined` if it can. If a reload would help, it reloads instead. */
export async function whyNoThreads(signal?: AbortSignal): Promise<string | undefined> {
  if (!globalThis.crossOriginIsolated) {
    return `z3 needs a cross-origin isolated page, and heapfold cannot isolate this one: ${await whyNotIsolated(signal)}.`;
  }
  writeStored(RELOADED_KEY, undefined, "sessionStorage");
  return canShareMemory() ? undefined : "z3 needs memory that threads can share, and this browser has none.";
}
