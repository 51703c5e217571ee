// bake() and the demo page, in Chromium.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, openPage } from "../../../../runtime/engines/web/test/browser/chromium.js";
import { ISOLATION, bundleDemo, choose, serve, untilIdle } from "../../../../runtime/engines/web/test/browser/demo.js";
import { LID, assertSameAsNative, bake, largeModel, run, siteWithBaker, temporary } from "./installed.js";

const site = siteWithBaker();
const expected = await bake(LID, { mixes: true });
writeFileSync(`${site}/lid.glb`, LID);
const browser = await launch();
after(() => browser.close());

/** A module whose `result` is a promise of the bytes and the warnings. */
const bakeScript = (specifier) => `import { bake } from "${specifier}";
  const warnings = [];
  globalThis.result = fetch("/lid.glb").then(async (model) => ({
    bytes: [...await bake(await model.blob(), { mixes: true }, { onWarning: (message) => warnings.push(message) })], warnings }));`;
writeFileSync(`${site}/bake.js`, bakeScript("./baker/src/browser.js"));
writeFileSync(`${site}/worker.js`, 'import "./bake.js"; result.then(postMessage, (error) => postMessage({ warnings: [String(error)] }));');

test("bake() gives Node's bytes in a worker of an isolated page", async () => {
  const page = await openPage(browser, `${(await serve(site, ISOLATION)).origin}/empty.html`);
  const result = await page.evaluate(() =>
    new Promise((resolve) => (new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => resolve(data))));
  assert.deepEqual(result, { bytes: [...expected], warnings: [] });
  await page.close();
});

test("without isolation it gives them on one thread, and says so", async () => {
  const page = await openPage(browser, `${(await serve(site)).origin}/empty.html`);
  const { bytes, warnings } = await page.evaluate(() => import("./bake.js").then(() => globalThis.result));
  assert.deepEqual(bytes, [...expected]);
  assert.match(warnings.join(), /not cross-origin isolated, so the bake runs on one thread/);
  await page.close();
});

test("it works in a site that Vite has built", async () => {
  run("npm", "install", "--prefix", temporary("."), "--no-audit", "--no-fund", "vite@8");
  mkdirSync(temporary("public"));
  writeFileSync(temporary("public/lid.glb"), LID);
  writeFileSync(temporary("index.html"), `<link rel="icon" href="data:,"><script type="module">${bakeScript("gloam-baker")}</script>`);
  run(temporary("node_modules/.bin/vite"), "build", temporary("."));
  const page = await openPage(browser, (await serve(temporary("dist"), ISOLATION)).origin);
  assert.deepEqual(await page.evaluate(() => globalThis.result), { bytes: [...expected], warnings: [] });
  await page.close();
});

test("the demo page bakes on a host that sends no headers", async (context) => {
  bundleDemo(site);
  writeFileSync(`${site}/ogre.baked.glb`, expected);
  const { origin, requests } = await serve(site);
  const page = await openPage(browser, origin, { viewport: { width: 700, height: 500 } });
  await page.waitForFunction(() => crossOriginIsolated);
  await untilIdle(page);
  const file = (name, buffer) => ({ name, buffer, mimeType: "application/octet-stream" });

  await context.test("it names what is wrong with a file", async () => {
    assert.match(await choose(page, file("noise.fbx", Buffer.from("Kaydara FBX Binary  \0\x1a\0noise"))), /^noise.fbx: /);
    // The page's workers are told that the device has no more to give.
    const worker = `${site}/baker/src/browser_worker.js`;
    const own = readFileSync(worker, "utf8");
    writeFileSync(worker, `${own}; const { Memory } = WebAssembly;
      WebAssembly.Memory = function (size) { if (size.initial > 1024) throw new RangeError(); return new Memory(size); };`);
    assert.match(await choose(page, file("large.ply", largeModel())), /more than the 64 MiB of memory/);
    writeFileSync(worker, own);
  });

  await context.test("it shows progress, and cancels", async () => {
    await page.setInputFiles("#files", file("large.ply", largeModel()));
    await page.getByText(/Baking large.ply: \d+%/).waitFor();
    await page.click("#cancel");
    await untilIdle(page);
    assert.deepEqual([await page.textContent("#message"), await page.isVisible("#download")], ["", false]);
  });

  await context.test("a dropped model can be downloaded with its bake", async () => {
    await page.evaluate((bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], "lid.glb"));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, [...LID]);
    await untilIdle(page);
    assert.deepEqual([await page.textContent("#message"), await page.textContent("#warnings")], ["", ""]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(download.suggestedFilename(), "lid.baked.glb");
    assertSameAsNative(readFileSync(await download.path()), temporary("lid.glb"), "--best");
  });
  assert.deepEqual(requests.filter((request) => !/^GET \/[\w./-]*$/.test(request)), []);
});
