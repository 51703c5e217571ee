import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** Headless Chromium: the one that CHROMIUM names, or else the one on the PATH. */
export const launch = () => chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  chromiumSandbox: process.getuid?.() !== 0, // As root it will not start with its sandbox.
  args: [
    "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader",
    "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
  ],
  timeout: 0,
});

/** A page that can reach only its own origin. */
export async function openPage(browser, address, options = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(120_000);
  await page.route((url) => url.origin !== new URL(address).origin && url.protocol !== "blob:", (route) => route.abort());
  page.on("console", (message) => (message.type() === "error" || /gloam|Invalid/.test(message.text())) && console.error(message.text()));
  page.on("pageerror", (error) => console.error(error));
  await page.goto(address);
  return page;
}
