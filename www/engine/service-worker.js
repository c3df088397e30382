// The service worker: it serves one release from the cache, with the headers that isolate the page.
//
// A file is checked as it enters the cache and as it leaves. What is missing or damaged is fetched again, and where
// that fails the host's answer is passed on, so the cache never makes the site worse than its host.
//
// A release displaces a whole one only when it is whole itself. Every script and style has its content in its name,
// so a page of an older release never gets one of a newer, and the older cache stays until no such page can be open.
// z3 belongs to no release: `z3-files.ts` keeps it in a cache of its own, so nothing here waits for it.
//
// The build puts `RELEASE` before this text.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const SCOPE = worker.registration.scope;

/** Copies of the site under other paths share this origin's caches. */
const PREFIX = `heapfold ${SCOPE} `;
const CACHE = PREFIX + RELEASE.id;
const Z3_CACHE = `heapfold-z3 ${SCOPE}`;

const PAGE = "index.html";
const FILES = Object.keys(RELEASE.files);

/** A download that takes longer than this has stalled. */
const PATIENCE_MILLIS = 180_000;

const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
  "cross-origin-resource-policy": "cross-origin",
};

/** @param {string} name */
const address = (name) => new URL(name, SCOPE).href;

/** Tells every open page. @param {Omit<import("./report.ts").Report, "release">} report */
function broadcast(report) {
  const channel = new BroadcastChannel(`heapfold ${SCOPE}`);
  channel.postMessage({ release: RELEASE.id, ...report });
  channel.close();
}

async function olderCaches() {
  try {
    return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  } catch {
    return [];
  }
}

/** Some hosts add to a page as they serve it, so it has no hash. @param {string} name @param {ArrayBuffer} bytes */
async function isSound(name, bytes) {
  if (name === PAGE) {
    const text = new TextDecoder().decode(bytes);
    return RELEASE.marks.every((mark) => text.includes(mark));
  }
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return btoa(String.fromCharCode(...digest)) === (RELEASE.files[name] ?? RELEASE.z3[name]);
}

/** A copy that is whole, and has no trace of how it came, or `undefined`. @param {string} name @param {Response} response */
async function checked(name, response) {
  const bytes = await response.arrayBuffer();
  if (!(await isSound(name, bytes))) return undefined;
  const headers = new Headers(response.headers);
  for (const header of ["content-encoding", "content-length", "vary"]) headers.delete(header);
  return new Response(bytes, { headers });
}

/** What the first of some caches holds, unchecked. @param {string} name @param {string[]} cacheNames */
async function stored(name, cacheNames) {
  for (const cacheName of cacheNames) {
    try {
      const response = await caches.match(address(name), { cacheName, ignoreVary: true });
      if (response) return response;
    } catch {
      // A cache that cannot be read holds nothing.
    }
  }
  return undefined;
}

/** @param {string} name @param {string[]} cacheNames */
async function cached(name, cacheNames) {
  const response = await stored(name, cacheNames);
  return response && checked(name, response).catch(() => undefined);
}

/** Throws the reason for the user. @param {string} name @param {RequestCache} cache */
async function download(name, cache) {
  const lost = () => Promise.reject(new Error(`${name} did not arrive`));
  const response = await fetch(address(name), { cache, signal: AbortSignal.timeout(PATIENCE_MILLIS) }).catch(
    lost,
  );
  if (!response.ok) throw new Error(`the host answers ${response.status} for ${name}`);
  const copy = await checked(name, response).catch(lost);
  if (!copy) throw new Error(`the host's ${name} is not the file that was built`);
  return copy;
}

/** A sound copy from an older release, the browser's own cache, or the host. @param {string} name */
async function obtain(name) {
  const kept = await cached(name, await olderCaches());
  return kept ?? download(name, "force-cache").catch(() => download(name, "reload"));
}

/** @param {string} name @param {Response} response */
async function store(name, response) {
  try {
    await (await caches.open(CACHE)).put(address(name), response);
  } catch (error) {
    const isFull = /** @type {Error} */ (error).name === "QuotaExceededError";
    throw new Error(isFull ? "the browser's storage is full" : "the browser does not let the site be stored");
  }
}

async function isWhole() {
  const found = await Promise.all([PAGE, ...FILES].map((name) => stored(name, [CACHE])));
  return found.every(Boolean);
}

/**
 * Mends the cache, and gives the reason if it cannot. The page goes in last, so a cache with a page has been whole.
 * @returns {Promise<string | undefined>}
 */
async function fill() {
  /** @param {string} name */
  const mend = async (name) => (await cached(name, [CACHE])) ?? store(name, await obtain(name));
  for (const names of [FILES, [PAGE]]) {
    const failure = (await Promise.allSettled(names.map(mend))).find((it) => it.status === "rejected");
    if (failure) return failure.reason.message;
  }
  return (await isWhole()) ? undefined : "the browser emptied its cache";
}

/** With no whole release to lose, it takes over whatever is missing, since z3 needs its headers. */
async function install() {
  const older = await olderCaches();
  const trouble = await fill();
  if (trouble && worker.registration.active && (await stored(PAGE, older))) {
    broadcast({ trouble, isArriving: true });
    throw new Error(trouble);
  }
  await rememberZ3(older).catch(() => undefined);
  await worker.skipWaiting();
}

/** Release 0.1.0 kept z3 among its own files. An empty cache for z3 has the page fetch it. @param {string[]} older */
async function rememberZ3(older) {
  const keys = await Promise.all(older.map(async (name) => (await caches.open(name)).keys()));
  if (keys.flat().some(({ url }) => /\/z3-built[^/]*\.wasm$/.test(url))) await caches.open(Z3_CACHE);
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
  await Promise.allSettled(older.map((name) => caches.delete(name)));
}

/** @param {Client} page @param {unknown} release */
async function greet(page, release) {
  // A page of release 0.1.0 hears only this, and takes any other message for news of a release.
  page.postMessage(RELEASE.id);
  broadcast({ trouble: await fill() });
  if (release === RELEASE.id) await dropOlder(page);
}

/** The host may have replaced the files that a cache lacks, so only a whole release's page comes first. @param {Request} request */
async function findPage(request) {
  const page = await cached(PAGE, [CACHE]);
  if (!page) return fetch(request);
  return (await isWhole()) ? page : fetch(request).catch(() => page);
}

/** @param {string} name @param {Request} request */
async function findFile(name, request) {
  const hit = await cached(name, [CACHE]);
  if (hit) return hit;
  const response = await obtain(name).catch(() => undefined);
  if (response) await store(name, response.clone()).catch(() => undefined);
  return response ?? fetch(request);
}

/** z3's script, or a file of an older release, which checked it. @param {string} name @param {Request} request */
async function findOther(name, request) {
  const isZ3 = Object.hasOwn(RELEASE.z3, name);
  const hit = await (isZ3 ? cached(name, [Z3_CACHE]) : stored(name, await olderCaches()));
  return hit ?? fetch(request);
}

/** @param {Response} response */
function isolated(response) {
  // A redirect cannot be rebuilt, and needs no headers.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** The answer, unless the request is left to the host. @param {Request} request */
function answer(request) {
  if (request.method !== "GET" || !request.url.startsWith(SCOPE)) return undefined;
  const name = request.url.slice(SCOPE.length).replace(/[?#].*/s, "") || PAGE;
  if (name === PAGE) return findPage(request);
  if (Object.hasOwn(RELEASE.files, name)) return findFile(name, request);
  // A download that passed through here would hold up the next release, and z3's is long.
  const isOwn = name.startsWith("assets/") && !name.endsWith(".bin");
  return isOwn ? findOther(name, request) : undefined;
}

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) =>
  event.waitUntil(dropOlder().finally(() => worker.clients.claim())),
);

worker.addEventListener("message", (event) =>
  event.waitUntil(greet(/** @type {Client} */ (event.source), event.data)),
);

worker.addEventListener("fetch", (event) => {
  const response = answer(event.request);
  if (response) event.respondWith(response.then(isolated));
});
