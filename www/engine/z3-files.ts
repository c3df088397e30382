// Fetches z3's files, checks them, and keeps them in a cache that outlives the releases.
//
// A cache that fails costs only a download. The service worker serves the script from here to z3's threads.

import { type File, MODULE, SCRIPT } from "virtual:z3";
import { SCOPE } from "./registration.ts";

const CACHE = `heapfold-z3 ${SCOPE}`;

/** The development server rewrites the script. */
const FILES = import.meta.env.PROD ? [MODULE, SCRIPT] : [MODULE];

type Progress = (loaded: number, total: number) => void;

/** Each is told of the module's download, in bytes. */
export const watchers = new Set<Progress>();

let stored: () => void = () => {};
let fetching: Promise<Blob> | undefined;
let hasRenewed = false;

export function onZ3Stored(listener: () => void): void {
  stored = listener;
}

/** The result, or `undefined` where the browser has no cache or refuses it. */
async function ifAllowed<Value>(use: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await use();
  } catch {
    return undefined;
  }
}

const cached = ({ url }: File) => ifAllowed(() => caches.match(url, { cacheName: CACHE }));

async function checked(file: File, response: Response): Promise<Blob | undefined> {
  const bytes = await response.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return btoa(String.fromCharCode(...digest)) === file.hash
    ? new Blob([bytes], { type: file.type })
    : undefined;
}

async function download(file: File, cache: RequestCache): Promise<Blob> {
  const name = file.url.slice(file.url.lastIndexOf("assets/"));
  const lost = () => Promise.reject(new Error(`${name} did not arrive`));
  const response = await fetch(file.url, { cache }).catch(lost);
  if (!response.ok) throw new Error(`the host answers ${response.status} for ${name}`);
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      loaded += chunk.length;
      if (file === MODULE) for (const watcher of watchers) watcher(loaded, file.bytes);
      controller.enqueue(chunk);
    },
  });
  const blob = await checked(file, new Response(response.body?.pipeThrough(counter))).catch(lost);
  if (!blob) throw new Error(`the host's ${name} is not the file that was built`);
  return blob;
}

async function obtain(file: File): Promise<Blob> {
  const response = await cached(file);
  const kept = response && (await ifAllowed(() => checked(file, response)));
  if (kept) return kept;
  const blob = await download(file, "force-cache").catch(() => download(file, "reload"));
  await ifAllowed(async () => (await caches.open(CACHE)).put(file.url, new Response(blob)));
  return blob;
}

async function dropOtherVersions(): Promise<void> {
  const cache = await caches.open(CACHE);
  const others = (await cache.keys()).filter(
    (key) => !FILES.some(({ url }) => new URL(url, SCOPE).href === key.url),
  );
  await Promise.all(others.map((key) => cache.delete(key)));
}

async function obtainAll(): Promise<Blob> {
  const [module] = await Promise.all(FILES.map(obtain));
  await ifAllowed(dropOtherVersions);
  stored();
  return module as Blob;
}

/** The gzipped module, once it and the script have been checked. */
export function fetchZ3(): Promise<Blob> {
  fetching ??= obtainAll().finally(() => {
    fetching = undefined;
  });
  return fetching;
}

export async function hasZ3(): Promise<boolean> {
  return (await Promise.all(FILES.map(cached))).every(Boolean);
}

/** If an earlier release's z3 was in use, fetches this one's. It tries once for each load of the page. */
export async function renewZ3(): Promise<void> {
  if (hasRenewed) return;
  hasRenewed = true;
  if ((await ifAllowed(() => caches.has(CACHE))) && !(await hasZ3())) await fetchZ3().catch(() => undefined);
}
