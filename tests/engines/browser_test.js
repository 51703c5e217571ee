// three.js and Babylon.js in headless Chromium. scripts/test-engines bakes the models and runs this
// in the folder that holds them.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const types = { ".html": "text/html", ".js": "text/javascript" };
const server = createServer(async (request, response) => {
  const path = "." + new URL(request.url, "http://localhost").pathname;
  const body = await readFile(path).catch(() => null);
  response.writeHead(body ? 200 : 404, { "content-type": types[extname(path)] ?? "model/gltf-binary" });
  response.end(body);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  chromiumSandbox: process.getuid?.() !== 0, // As root it will not start with its sandbox.
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
  timeout: 0,
});
const page = await browser.newPage();
await page.route((url) => url.origin !== origin, (route) => route.abort());
await page.goto(`${origin}/page.html`, { timeout: 0 });
after(() => browser.close().then(() => server.close()));

const face = { eye: [0.25, 1.7, 1.15], lookAt: [0, 1.66, 0.15] };
const draw = (engine, view) => page.evaluate((call) => window.draw(...call), [engine, { ...face, ...view }]);

/** The green, 0 to 255, of each pixel that the teeth cover. */
async function teeth(engine, model, jawOpen, colors) {
  const { rgba } = await draw(engine, { model, jawOpen, colors, only: "teeth" });
  const greens = rgba.filter((_, i) => i % 4 === 1 && rgba[i + 2] === 255);
  assert.ok(greens.length > 200, "the teeth are in view");
  return greens;
}

const openTeeth = (await readFile("open.csv", "utf8"))
  .split("\n")
  .filter((row) => row.startsWith("teeth,"))
  .map((row) => Number(row.split(",").at(-1)))
  .flatMap((grey) => [grey, grey, grey, 1]);

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

for (const [engine, version] of Object.entries(await page.evaluate(() => window.versions))) {
  test(`${engine} ${version}: the teeth brighten with jawOpen`, async (t) => {
    const shut = mean(await teeth(engine, "color.glb", 0));
    const open = await teeth(engine, "color.glb", 1);
    const frozen = mean(await teeth(engine, "static.glb", 1));
    t.diagnostic(`shut ${shut.toFixed(1)}, open ${mean(open).toFixed(1)}, open with rest occlusion ${frozen.toFixed(1)}`);
    assert.ok(mean(open) > shut + 20 && mean(open) > frozen + 20);

    // What the engine blends is what `gloam values` prints.
    const expected = await teeth(engine, "ogre.glb", 1, openTeeth);
    assert.equal(open.length, expected.length);
    assert.ok(open.every((green, i) => Math.abs(green - expected[i]) <= 2));
  });

  test(`${engine} ${version}: the default layout draws as the unbaked model does`, async () => {
    assert.deepEqual(await teeth(engine, "normal-w.glb", 1), await teeth(engine, "ogre.glb", 1));
  });

  test(`${engine} ${version}: the whole model draws`, async () => {
    for (const [model, jawOpen] of [["ogre", 1], ["static", 1], ["color", 1]]) {
      const { rgba, png } = await draw(engine, { model: `${model}.glb`, jawOpen });
      assert.ok(mean(rgba.filter((_, i) => i % 4 === 3)) > 64, "it covers a quarter of the picture");
      await writeFile(`${engine}-${model}.png`, png.split(",")[1], "base64");
    }
  });
}
