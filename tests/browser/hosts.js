// Hosts that misbehave, each as the `read` of a `staticHost`, and the means to change a release.

import { join } from "node:path";
import { readSite, seal } from "../../scripts/release.mjs";
import { readDist } from "../../scripts/static-host.mjs";
import { ROOT } from "../../scripts/system.mjs";

export const Z3_MODULE = /z3-built\.wasm/;
export const STYLES = /^assets\/index-.*\.css$/;

/** A host that passes the files whose names match through `change`, and serves the rest as they are. */
export function changing(pattern, change, read = readDist) {
  return async (name) => {
    const body = await read(name);
    return body !== undefined && pattern.test(name) ? change(Buffer.from(body)) : body;
  };
}

export const withHeaders = (headers, body) => (response) => response.writeHead(200, headers).end(body);

/** One byte differs, which leaves a style sheet working. The browser is told to keep this copy for good. */
export function damaged(body) {
  const copy = Buffer.from(body);
  copy[copy.length - 1] ^= 3;
  return withHeaders({ "cache-control": "max-age=31536000, immutable" }, copy);
}

export const cutOff = (body) => (response) => {
  response.writeHead(200, { "content-length": body.length });
  response.write(body.subarray(0, body.length >> 1), () => response.destroy());
};

export const stalled = (body) => (response) => response.write(body.subarray(0, 1000));

/** The built site as a later release: each script and style sheet has a new name, and the page a new title. */
export function nextRelease() {
  const built = readSite(join(ROOT, "dist"));
  const isCode = (name) => /^assets\/(?!z3-built).*\.(js|css)$/.test(name);
  const names = [...built.keys()].filter(isCode).map((name) => name.slice("assets/".length));
  const rename = (text) =>
    names.reduce((all, name) => all.replaceAll(name, name.replace("-", "-next")), text);
  const site = new Map();
  for (const [name, content] of built) {
    site.set(rename(name), isCode(name) || name === "index.html" ? rename(String(content)) : content);
  }
  site.set("index.html", site.get("index.html").replace("<title>", "<title>Next "));
  return seal(site);
}

export const cacheCount = (page) => page.evaluate(async () => (await caches.keys()).length);

export const emptyCaches = (page) =>
  page.evaluate(
    async () => void (await Promise.all((await caches.keys()).map((name) => caches.delete(name)))),
  );

/** Has the browser look for a new release now, and gives the state in which its worker ends. */
export function update(page) {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (!["activated", "redundant"].includes(worker.state)) {
      await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    }
    return worker.state;
  });
}
