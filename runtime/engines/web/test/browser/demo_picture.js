// Photographs the demo page with the mouth open. Usage: node demo_picture.js ADDRESS OUT.png
import { launch, openPage } from "./chromium.js";

const browser = await launch();
const page = await openPage(browser, process.argv[2]);
await page.waitForFunction(() => crossOriginIsolated); // The first visit is reloaded.
await page.setViewportSize({ width: 1100, height: 680 });
for (const [target, weight] of [["jawOpen", 0.6], ["smile", 0.7]]) {
  await page.locator("#targets label", { hasText: target }).first().locator("input").fill(String(weight));
}
await page.screenshot({ path: process.argv[3] });
await browser.close();
