// The plainest of static hosts, for tests and benchmarks: a sub-path, a free port, no special headers.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { ROOT } from "./system.mjs";

/** @import { AddressInfo } from "node:net" */
/** @typedef {(response: import("node:http").ServerResponse) => void} Writer Answers as it likes. The type is set. */
/** @typedef {string | Uint8Array | undefined | Writer} Body */

const SUB_PATH = "/some/course/heapfold/";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".txt": "text/plain",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The bytes of a file of dist/, or `undefined`. @param {string} name */
export function readDist(name) {
  return readFile(join(ROOT, "dist", name)).catch(() => undefined);
}

/**
 * Serves files on the loopback address. The result has the site's `url`, the names asked for so far in
 * `requests`, and `close`. Replace its `read` to change what is served, and set `down` to drop connections.
 * @param {(name: string) => Body | Promise<Body>} read
 */
export async function staticHost(read = readDist) {
  const server = createServer(async (request, response) => {
    if (host.down) return request.socket.destroy();
    const { pathname } = new URL(request.url ?? "", host.url);
    if (!pathname.startsWith(SUB_PATH)) return response.writeHead(404).end();
    const name = pathname.slice(SUB_PATH.length) || "index.html";
    host.requests.push(name);
    const body = await host.read(name);
    if (body === undefined) return response.writeHead(404).end();
    response.setHeader("content-type", TYPES[extname(name)] ?? "application/octet-stream");
    if (typeof body === "function") body(response);
    else response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {AddressInfo} */ (server.address());
  const host = {
    url: `http://127.0.0.1:${port}${SUB_PATH}`,
    requests: /** @type {string[]} */ ([]),
    read,
    down: false,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return host;
}
