// The page's side of the service worker, which gives offline use and cross-origin isolation.
//
// The page reloads itself in one case only: z3 is asked for, and the page was loaded before the
// service worker could add its headers. It does so once, never in a loop, and never inside a frame.

import { reload } from "../state/leaving.ts";
import { readStored, writeStored } from "../state/storage.ts";
import { explorerModule } from "./engine.ts";

const RELOADED_KEY = "heapfold.reloaded";

/** How long the first verdict and its steps have the network and the processor to themselves. */
const HEAD_START_MILLIS = 1500;

let activation: Promise<boolean> | undefined;
let isReloading = false;

/** `undefined` on plain HTTP, in some private windows, in a sandbox, and under the development server. */
function container(): ServiceWorkerContainer | undefined {
  try {
    return import.meta.env.PROD ? navigator.serviceWorker : undefined;
  } catch {
    return undefined;
  }
}

async function register(): Promise<boolean> {
  const workers = container();
  const registration = await workers?.register("./service-worker.js");
  const worker = registration?.active ?? registration?.waiting ?? registration?.installing;
  if (!worker) return false;
  while (worker.state !== "activated" && worker.state !== "redundant") {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
  return worker.state === "activated";
}

/** Whether a service worker is active, once that is known. After a failure, the next call tries again. */
function activate(): Promise<boolean> {
  activation ??= register()
    .catch(() => false)
    .then((active) => {
      if (!active) activation = undefined;
      return active;
    });
  return activation;
}

/** Starts caching the site. `onUpdate` is called when a newer release is ready, with a way to go to it. */
export function startOffline(onUpdate: (apply: () => void) => void): void {
  const workers = container();
  if (!workers) return;
  const release = document.querySelector<HTMLMetaElement>("meta[name=release]")?.content;
  // The service worker answers with its own release, and learns which older ones it can drop.
  const greet = () => workers.controller?.postMessage(release);
  workers.addEventListener("message", ({ data }) => data !== release && onUpdate(reload));
  workers.addEventListener("controllerchange", greet);
  workers.startMessages();
  greet();
  void Promise.allSettled([explorerModule()]).then(() => setTimeout(activate, HEAD_START_MILLIS));
}

/** Whether the page is cross-origin isolated. If a reload can make it so, it reloads instead of answering. */
export async function isolate(signal?: AbortSignal): Promise<boolean> {
  if (!globalThis.crossOriginIsolated && window.top !== window) return false;
  // Even an isolated page waits for this, so that z3 is cached as it arrives.
  const active = await activate();
  if (globalThis.crossOriginIsolated) {
    writeStored(RELOADED_KEY, undefined, "sessionStorage");
    return true;
  }
  if (!active || signal?.aborted) return false;
  if (!isReloading) {
    if (readStored(RELOADED_KEY, "sessionStorage")) return false;
    if (!writeStored(RELOADED_KEY, "yes", "sessionStorage")) return false;
    isReloading = true;
    reload();
  }
  return new Promise(() => {});
}
