// An installed Firefox as a driver of the suite, by Puppeteer, since Playwright drives only its own build.

import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { installedFirefox } from "../../scripts/engines.mjs";

/** With these it asks no host but the test's own. */
const QUIET = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.enabled": false,
  "app.update.disabledForTesting": true,
  "app.normandy.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "dom.push.connection.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.blockedURIs.enabled": false,
};

export async function startFirefox(viewport) {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: installedFirefox(),
    extraPrefsFirefox: QUIET,
    timeout: 180_000,
  });
  const [page] = await browser.pages();
  await page.setViewport(viewport);
  return {
    // Puppeteer's own `goto` can fail when the page reloads itself for z3.
    async goto(url) {
      const loadedAt = () => page.evaluate(() => performance.timeOrigin);
      if (url === "about:blank") return page.goto(url);
      const before = await loadedAt();
      await page.evaluate((url) => void setTimeout(() => location.assign(url)), url);
      await expect.poll(() => loadedAt().catch(() => before)).not.toBe(before);
    },
    evaluate: (script, argument) => page.evaluate(script, argument),
    click: (xpath) => page.click(`xpath/${xpath}`),
    async typeOver(text) {
      const modifier = process.platform === "darwin" ? "Meta" : "Control";
      await page.keyboard.down(modifier);
      await page.keyboard.press("a");
      await page.keyboard.up(modifier);
      await page.keyboard.type(text);
    },
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}
