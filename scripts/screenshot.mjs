// Takes docs/screenshot.png from the built site: `npm run build && node scripts/screenshot.mjs`.

import { join } from "node:path";
import { chromium } from "@playwright/test";
import { installedChromium } from "./chromium.mjs";
import { staticHost } from "./static-host.mjs";
import { ROOT } from "./system.mjs";

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium() });
const page = await browser.newPage({ viewport: { width: 1440, height: 1090 } });
await page.goto(site.url);
await page.getByRole("button", { name: /^Focus on one cell/ }).click();
await page.getByText("Cut all the first arrays").waitFor();
await page.getByRole("tab", { name: /\d+ calls/ }).waitFor();
await page.getByRole("region", { name: "The direct method" }).waitFor();
await page.mouse.move(0, 0);
await page.screenshot({ path: join(ROOT, "docs", "screenshot.png") });
await browser.close();
site.close();
