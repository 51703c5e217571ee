import { chromium } from "playwright-core";

/** A page in headless Chromium that can reach only `origin`. */
export async function openPage(origin) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    chromiumSandbox: process.getuid?.() !== 0, // As root it will not start with its sandbox.
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--disable-quic"],
    timeout: 0,
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.route((url) => url.origin !== origin && url.protocol !== "blob:", (route) => route.abort());
  page.on("console", (message) => message.type() === "error" && console.error(message.text()));
  await page.goto(origin);
  return { browser, page };
}
