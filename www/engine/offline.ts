// The page's side of offline use: it has the service worker mend its cache, and hears how that went.

import { explorerModule } from "./engine.ts";
import { activate, container, SCOPE } from "./registration.ts";
import type { Report } from "./report.ts";
import { hasZ3, onZ3Stored, renewZ3 } from "./z3-files.ts";

export interface Offline {
  /** Absent until it is known. */
  readonly isReady?: boolean;
  /** Why it is not. */
  readonly trouble?: string | undefined;
  readonly hasZ3?: boolean;
  /** A reload would bring a newer release. */
  readonly hasUpgrade?: boolean;
  /** Why the newer release that the host has is not used. */
  readonly upgradeTrouble?: string | undefined;
}

/** How long the first verdict and its steps have the network and the processor to themselves. */
const HEAD_START_MILLIS = 1500;

const RELEASE = document.querySelector<HTMLMetaElement>("meta[name=release]")?.content;

let state: Offline = {};
let listener: (state: Offline) => void = () => {};

function change(patch: Offline): void {
  state = { ...state, ...patch };
  listener(state);
}

async function hear({ release, trouble, isArriving }: Report): Promise<void> {
  if (isArriving) return change({ upgradeTrouble: trouble });
  const [isReady, isOwn] = [trouble === undefined, release === RELEASE];
  if (isReady && !isOwn) change({ upgradeTrouble: undefined });
  change({ hasZ3: await hasZ3(), isReady, trouble, hasUpgrade: isReady && !isOwn });
  if (isReady && isOwn) await renewZ3();
}

/** The service worker answers with a report, and learns which older releases it can drop. */
async function greet(): Promise<ServiceWorkerRegistration | undefined> {
  const registration = await activate();
  if (typeof registration === "string") return void change({ isReady: false, trouble: registration });
  registration.active?.postMessage(RELEASE);
  return registration;
}

/** Whether something is amiss that another attempt could mend. */
export function canMend({ trouble, upgradeTrouble }: Offline): boolean {
  return Boolean((trouble ?? upgradeTrouble) && container());
}

/** Fetches whatever is missing, and looks for a newer release. */
export async function mendOffline(): Promise<void> {
  await (await greet())?.update().catch(() => undefined);
}

/** Starts caching the site, and tells `onChange` how that stands from then on. */
export function startOffline(onChange: (state: Offline) => void): void {
  if (import.meta.env.DEV) return;
  listener = onChange;
  const workers = container();
  if (!workers) return void greet();
  new BroadcastChannel(`heapfold ${SCOPE}`).onmessage = ({ data }) => hear(data);
  workers.addEventListener("controllerchange", greet);
  workers.startMessages();
  onZ3Stored(async () => change({ hasZ3: await hasZ3() }));
  // The cache can be emptied at any time, and a tab or an installed site can stay open for weeks.
  addEventListener("online", mendOffline);
  document.addEventListener("visibilitychange", () => document.hidden || mendOffline());
  const wait = workers.controller ? 0 : HEAD_START_MILLIS;
  void Promise.allSettled([explorerModule()]).then(() => setTimeout(greet, wait));
}
