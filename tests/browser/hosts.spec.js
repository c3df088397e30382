// The built site on hosts that misbehave as real ones do.

import { gzipSync } from "node:zlib";
import { readDist } from "../../scripts/static-host.mjs";
import { expect, linkTo, test } from "./fixtures.js";
import { button, chooseSolver, INVALID, notice, offline, paste, status, VALID } from "./handles.js";
import { changing, damaged, STYLES, withHeaders, Z3_MODULE } from "./hosts.js";

const HTML = { "content-type": "text/html" };

/** Like a host that is set up for an app with routes, it answers with the page for the files that it lacks. */
const lacking = (pattern) => async (name) =>
  (!pattern.test(name) && (await readDist(name))) || withHeaders(HTML, await readDist("index.html"));

async function expectWorksOffline(page, site) {
  await expect(offline(page)).toHaveText(/^Ready/);
  site.down = true;
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid/);
  await expect(page.getByRole("tree")).toBeVisible();
}

test("z3 that arrives damaged is not kept, and works once the host is mended", async ({ page, site }) => {
  site.read = changing(Z3_MODULE, damaged);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(notice(page, /host's assets\/z3-built.* is not the file that was built/)).toBeVisible();
  await expect(status(page)).toHaveText(/^Valid.*Cooper/);
  await expect(offline(page)).toHaveText(/^Ready.*except z3/);
  site.read = readDist;
  await paste(page, INVALID);
  await expect(status(page)).toHaveText(/^Invalid.*with z3/);
  await expect(offline(page)).toHaveText(/^Ready.*with z3/);
});

test("a changed style sheet is blamed on the host, and costs only offline use", async ({ page, site }) => {
  site.read = changing(STYLES, damaged);
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  await expect(offline(page)).toHaveText(
    /^Not ready.*host's assets\/index-.*\.css is not the file that was built/,
  );
  await chooseSolver(page, "Cooper");
  site.read = readDist;
  await button(page, "Fetch again").click();
  await expectWorksOffline(page, site);
});

test("a damaged module in the browser's own cache is fetched again", async ({ page, site }) => {
  site.read = changing(/explorer.*wasm/, (body) => {
    site.read = readDist;
    return damaged(body.subarray(0, 1000));
  });
  await page.goto(linkTo(VALID));
  await expect(status(page)).toHaveText(/^Valid/);
});

test("a host that redirects index.html to its folder", async ({ page, site }) => {
  site.read = changing(/^index\.html$/, (body) => (response) => {
    if (response.req.url.endsWith("/")) response.end(body);
    else response.writeHead(308, { location: "./" }).end();
  });
  await page.goto(linkTo(VALID).replace("./", "./index.html"));
  await expectWorksOffline(page, site);
  await page.goto(linkTo(INVALID).replace("./", "./index.html"));
  await expect(status(page)).toHaveText(/^Invalid/);
});

test("a host that serves wasm with the wrong type, adds to the page, and compresses everything", async ({
  page,
  site,
}) => {
  site.read = async (name) => {
    const body = await readDist(name);
    if (!body) return undefined;
    const sent =
      name === "index.html" ? String(body).replace("</body>", "<p>Our university</p></body>") : body;
    const type = name.includes("wasm") && { "content-type": "text/plain" };
    return withHeaders({ ...type, "content-encoding": "gzip", vary: "*" }, gzipSync(sent, { level: 1 }));
  };
  await page.goto(linkTo(VALID, "&solver=z3"));
  await expect(status(page)).toHaveText(/^Valid.*with z3/);
  await expectWorksOffline(page, site);
  await expect(status(page)).toHaveText(/with z3/);
  await expect(page.getByText("Our university")).toBeVisible();
});

test("a page that arrives cut short is not cached", async ({ page, site }) => {
  site.read = changing(/^index\.html$/, (body) => (response) => {
    response.end(response.req.url.endsWith("/") ? body : body.subarray(0, body.indexOf("<body")));
  });
  await page.goto("./");
  await expect(offline(page)).toHaveText(/^Not ready.*host's index\.html is not the file that was built/);
  await page.reload();
  await expect(status(page)).toHaveText(/^Valid/);
});

test.describe("a host that answers with the page for a missing file", () => {
  test("names a file that the course and z3 lack", async ({ page, site }) => {
    site.read = lacking(/Course.*js|z3-built.*js/);
    await page.goto(linkTo(VALID, "&solver=z3"));
    await expect(notice(page, /host's assets\/z3-built.*js is not the file/)).toBeVisible();
    await expect(status(page)).toHaveText(/^Valid.*Cooper/);
    await expect(offline(page)).toHaveText(/^Not ready.*host's assets\/Course/);
  });

  test("is blamed for a missing service worker", async ({ page, site }) => {
    site.read = lacking(/service-worker/);
    await page.goto(linkTo(VALID, "&solver=z3"));
    await expect(notice(page, "the host's service-worker.js is not a script")).toBeVisible();
    await expect(offline(page)).toHaveText(/^Not ready.*service-worker\.js is not a script/);
  });

  test("is blamed for a missing module", async ({ page, site }) => {
    site.read = lacking(/explorer.*wasm/);
    await page.goto(linkTo(VALID));
    await expect(status(page)).toHaveText(/the host sent a page in its place/);
  });

  test("gets a sentence in place of a page with no script", async ({ page, site }) => {
    site.read = lacking(/index-.*js/);
    await page.goto("./");
    await expect(page.getByRole("alert")).toHaveText(/files did not arrive whole/);
  });
});
