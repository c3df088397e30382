// Registers the service worker, or finds out whose fault it is that there is none.

import { describe } from "./outcome.ts";

/** The site's folder, which names its caches and its channel. */
export const SCOPE = new URL("./", location.href).href;

const SCRIPT = "service-worker.js";

/** `undefined` on plain HTTP, in some private windows, in a sandbox, and under the development server. */
export function container(): ServiceWorkerContainer | undefined {
  try {
    return import.meta.env.PROD ? navigator.serviceWorker : undefined;
  } catch {
    return undefined;
  }
}

/** Browsers word a refusal as they please, so the host is asked directly. */
async function whyRefused(error: unknown): Promise<string> {
  const response = await fetch(SCRIPT, { cache: "no-store", redirect: "manual" }).catch(() => undefined);
  if (!response) return `${SCRIPT} did not arrive`;
  if (response.type === "opaqueredirect") return `the host redirects ${SCRIPT}`;
  if (!response.ok) return `the host answers ${response.status} for ${SCRIPT}`;
  const isScript = /(java|ecma)script/i.test(response.headers.get("content-type") ?? "");
  return isScript
    ? `the service worker did not start (${describe(error)})`
    : `the host's ${SCRIPT} is not a script`;
}

async function register(workers: ServiceWorkerContainer): Promise<ServiceWorkerRegistration> {
  const known = await workers.getRegistration();
  // Registering would wait its turn behind an upgrade.
  const registration = known?.active && known.scope === SCOPE ? known : await workers.register(SCRIPT);
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  while (worker && worker.state !== "activated" && worker.state !== "redundant") {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
  if (!registration.active) throw new Error("it could not be installed");
  return registration;
}

/** The registration once it has an active worker, or a clause that says why it has none. */
export async function activate(): Promise<ServiceWorkerRegistration | string> {
  const workers = container();
  if (workers) return register(workers).catch(whyRefused);
  return isSecureContext ? "the browser allows no service worker here" : "the host does not use HTTPS";
}
