// The service worker: it serves one whole release from the cache, with the headers that isolate the page.
//
// A release takes over only when all of its files are cached and checked. Every file that a page loads
// has its content in its name, so a page of an older release never gets a file of a newer one, and the
// older cache stays until no such page can be open. z3's files are cached when they are first used.
//
// The build puts `RELEASE` before this text: `{ id, files, z3 }`, the last two from names to hashes.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const SCOPE = worker.registration.scope;

/** Copies of the site under other paths share this origin's caches. */
const PREFIX = `heapfold ${SCOPE} `;
const CACHE = PREFIX + RELEASE.id;

const PAGE = "index.html";

const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
  "cross-origin-resource-policy": "cross-origin",
};

/** @param {string} name */
const address = (name) => new URL(name, SCOPE).href;

async function olderCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
}

/** @param {string} name @param {string[]} cacheNames */
async function cached(name, cacheNames) {
  for (const cacheName of cacheNames) {
    const response = await caches.match(address(name), { cacheName, ignoreVary: true });
    if (response) return response;
  }
  return undefined;
}

/** Some hosts add to a page as they serve it, so it is known by the release that it names, not by a hash. */
async function fetchPage() {
  const response = await fetch(address(PAGE), { cache: "no-cache" });
  if (!(await response.clone().text()).includes(RELEASE.id))
    throw new Error("the page is of another release");
  return response;
}

/** @param {string} name @param {string} integrity @param {string[]} older */
async function fetchFile(name, integrity, older) {
  const kept = name.startsWith("assets/") && (await cached(name, older));
  /** @param {RequestCache} cache */
  const attempt = (cache) => fetch(address(name), { cache, integrity });
  return kept || attempt("force-cache").catch(() => attempt("reload"));
}

/** @param {string[]} older */
async function hasUsedZ3(older) {
  const keys = await Promise.all(older.map(async (name) => (await caches.open(name)).keys()));
  return keys.flat().some(({ url }) => /\/z3-built[^/]*\.wasm$/.test(url));
}

async function install() {
  const older = await olderCaches();
  const files = { ...RELEASE.files, ...((await hasUsedZ3(older)) && RELEASE.z3) };
  const responses = await Promise.all([
    fetchPage().then((response) => ({ name: PAGE, response })),
    ...Object.entries(files).map(async ([name, hash]) => ({
      name,
      response: await fetchFile(name, hash, older),
    })),
  ]);
  const cache = await caches.open(CACHE);
  await Promise.all(responses.map(({ name, response }) => cache.put(address(name), response)));
  await worker.skipWaiting();
}

/**
 * Drops the older releases, unless a page other than `current` is open, or a newer one is arriving.
 * @param {Client} [current]
 */
async function dropOlder(current) {
  const older = await olderCaches();
  const pages = await worker.clients.matchAll({ includeUncontrolled: true });
  if (pages.some(({ id, url }) => id !== current?.id && url.startsWith(SCOPE))) return;
  if (worker.registration.installing || worker.registration.waiting) return;
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** @param {FetchEvent} event @param {string} name */
async function find(event, name) {
  const isOfRelease = !name.startsWith("assets/") || name in RELEASE.files;
  const hit = await cached(name, isOfRelease ? [CACHE] : [CACHE, ...(await olderCaches())]);
  if (hit) return hit;
  const response = await fetch(event.request);
  // Some hosts answer with the page for a file that they lack.
  const isWhole = response.status === 200 && !response.headers.get("content-type")?.includes("html");
  if (name in RELEASE.z3 && isWhole) {
    const copy = response.clone();
    event.waitUntil(caches.open(CACHE).then((cache) => cache.put(address(name), copy)));
  }
  return response;
}

/** @param {Response} response */
function isolated(response) {
  // A redirect cannot be rebuilt, and needs no headers.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) =>
  event.waitUntil(dropOlder().then(() => worker.clients.claim())),
);

worker.addEventListener("message", (event) => {
  const page = /** @type {Client} */ (event.source);
  page.postMessage(RELEASE.id);
  if (event.data === RELEASE.id) event.waitUntil(dropOlder(page));
});

worker.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  if (method !== "GET" || !url.startsWith(SCOPE)) return;
  const name = url.slice(SCOPE.length).replace(/[?#].*/s, "") || PAGE;
  // A teacher's other pages in the same folder are left as they are.
  if (name !== PAGE && !name.startsWith("assets/") && !Object.hasOwn(RELEASE.files, name)) return;
  event.respondWith(find(event, name).then(isolated));
});
