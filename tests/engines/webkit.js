// WebKitGTK as a driver of the suite, by plain WebDriver, on a display of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { installedWebKit } from "../../scripts/engines.mjs";

const CONTROL = "\uE009";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const press = (value) => [
  { type: "keyDown", value },
  { type: "keyUp", value },
];

/** Safari has shared memory in an isolated page, and WebKitGTK only if it is asked to. */
export async function startWebKit(viewport, { sharedMemory }) {
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), "heapfold-"));
  const env = {
    ...process.env,
    ...{ XDG_DATA_HOME: home, XDG_CACHE_HOME: home, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
    ...(sharedMemory && { JSC_useSharedArrayBuffer: "1" }),
  };
  const display = ["-a", "-s", "-screen 0 1600x1400x24"];
  const driver = spawn("xvfb-run", [...display, "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`], {
    env,
    detached: true,
    stdio: "ignore",
  });
  const stop = () => process.kill(-driver.pid);
  process.once("exit", stop);

  async function call(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error} ${value.message}`);
    return value;
  }
  await expect(() => call("GET", "/status")).toPass({ timeout: 60_000 });
  const browserOptions = { binary: installedWebKit(), args: ["--automation"] };
  const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": browserOptions } };
  const session = `/session/${(await call("POST", "/session", { capabilities })).sessionId}`;
  const post = (path, body = {}) => call("POST", session + path, body);
  await post("/window/rect", viewport);

  return {
    goto: (url) => post("/url", { url }),
    evaluate: (script, argument = null) =>
      post("/execute/sync", { script: `return (${script})(arguments[0])`, args: [argument] }),
    async click(xpath) {
      const [id] = Object.values(await post("/element", { using: "xpath", value: xpath }));
      await post(`/element/${id}/click`);
    },
    async typeOver(text) {
      const [down, up] = press(CONTROL);
      const actions = [down, ...press("a"), up, ...[...text].flatMap(press)];
      await post("/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
    },
    // The driver answers at the next paint, which a page at rest never makes.
    async screenshot() {
      const script = 'document.body.animate({ outline: ["1px solid #0001", "1px solid #0002"] }, 60_000)';
      await post("/execute/sync", { script, args: [] });
      return Buffer.from(await call("GET", `${session}/screenshot`), "base64");
    },
    async close() {
      await call("DELETE", session);
      process.off("exit", stop);
      stop();
      await once(driver, "exit");
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
