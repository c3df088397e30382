// Takes docs/screenshot.png from the built site: `npm run build && node scripts/screenshot.mjs`.

import { join } from "node:path";
import { chromium } from "@playwright/test";
import { installedChromium } from "./chromium.mjs";
import { staticHost } from "./static-host.mjs";
import { ROOT } from "./system.mjs";

const site = await staticHost();
const browser = await chromium.launch({ executablePath: installedChromium() });
const page = await browser.newPage({ viewport: { width: 1366, height: 1400 } });
await page.goto(`${site.url}#view=programs`);
await page.getByRole("button", { name: /^Length The first record/ }).click();
await page.getByRole("button", { name: /^takes/ }).click();
await page.getByRole("region", { name: "Memory at the cursor" }).getByRole("img").nth(1).waitFor();
await page.evaluate(() => scrollTo(0, 0));
await page.mouse.move(0, 0);
await page.screenshot({ path: join(ROOT, "docs", "screenshot.png") });
await browser.close();
site.close();
