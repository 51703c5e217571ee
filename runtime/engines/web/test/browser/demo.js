// Serves the demo page, and uses it as a visitor would.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { inRepository } from "../helpers.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
export const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export const bundleDemo = (folder) => execFileSync(process.execPath, [inRepository("runtime/engines/web/demo/bundle.js"), folder]);

/** A static host on this computer. `requests` gets each method and path. */
export async function serve(folder, headers = {}) {
  const requests = [];
  const server = createServer(async ({ method, url }, response) => {
    requests.push(`${method} ${url}`);
    const path = join(folder, new URL(url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html"));
    const bytes = await readFile(path).catch(() => undefined);
    response.writeHead(bytes ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream", ...headers }).end(bytes);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

export const untilIdle = (page) => page.waitForFunction(() =>
  document.querySelector("#busy").hidden && document.querySelector("#clip option, #message:not(:empty)"), null, { polling: 100 });

/** Chooses files, and returns the page's error once it is done with them. */
export async function choose(page, files) {
  await page.setInputFiles("#files", files);
  await untilIdle(page);
  return page.textContent("#message");
}

/** The next frame with the wipe at `wipe`, as RGBA of 32 by 32 pixels. 0 shows only the side with occlusion. */
export const pixels = (page, wipe = 0) => page.evaluate(async (wipe) => {
  document.querySelector("#wipe").value = wipe;
  await new Promise(requestAnimationFrame);
  const context = new OffscreenCanvas(32, 32).getContext("2d");
  context.drawImage(document.querySelector("canvas"), 0, 0, 32, 32);
  return [...context.getImageData(0, 0, 32, 32).data];
}, wipe);
