// The package in real engines, in headless Chromium. scripts/test-engines runs it.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { context } from "esbuild";
import { assertNear, largestDifference, printedSurfaces, run, temporary } from "../helpers.js";
import { openPage } from "./chromium.js";

run("gloam-ogre", temporary("ogre.glb"));
run("gloam", "bake", temporary("ogre.glb"), "--best", "--rays", "16");
writeFileSync(temporary("index.html"), '<script type="module" src="page.js"></script>');
const bundler = await context({
  entryPoints: [`${import.meta.dirname}/page.js`], bundle: true, format: "esm", outdir: temporary("."),
});
await bundler.rebuild().finally(() => bundler.dispose());
const server = await context({});
const origin = `http://127.0.0.1:${(await server.serve({ host: "127.0.0.1", servedir: temporary(".") })).port}`;

const { browser, page } = await openPage(origin);
after(() => browser.close().then(() => server.dispose()));

// In this frame several targets are on, and the head and neck are turned.
const talking = { model: "ogre.baked.glb", clip: "talk", time: 0.75, eye: [0.25, 1.7, 1.15], lookAt: [0, 1.66, 0.15] };
const surfaces = printedSurfaces(temporary(talking.model), "--clip", talking.clip, "--time", String(talking.time));
const draw = (engine, request) => page.evaluate((call) => window.draw(...call), [engine, { ...talking, ...request }]);

for (const engine of ["webgl", "webgpu", "babylon"]) {
  test(`${engine}: indirect light is darkened by what \`gloam values\` prints`, async () => {
    const expected = await draw(engine, { surfaces });
    assert.ok(largestDifference(expected, await draw(engine, { surfaces: printedSurfaces(temporary(talking.model)) })) > 40);
    assertNear(await draw(engine, { direct: 0 }), expected, 2);
  });

  test(`${engine}: direct light is darkened only when asked`, async () => {
    const sunlight = { ambient: 0, sun: 1 };
    const [bare, expected] = [await draw(engine, sunlight), await draw(engine, { ...sunlight, surfaces })];
    assert.ok(largestDifference(bare, expected) > 100);
    assertNear(await draw(engine, { ...sunlight, direct: 0 }), bare, 1);
    assertNear(await draw(engine, { ...sunlight, direct: 1 }), expected, 2);
  });
}

const avatar = `${process.env.GLOAM_TEST_ASSETS}/godette/Godette_vrm_v4.vrm`;
test("three-vrm: MToon is darkened alike with and without VRMUtils", { skip: !existsSync(avatar) && "GLOAM_TEST_ASSETS is not set" }, async () => {
  run("gloam", "bake", avatar, "--rays", "16", "-o", temporary("avatar.vrm"));
  const request = { model: "avatar.vrm", expressions: { aa: 1, blink: 0.5 }, eye: [0, 1.3, -2], lookAt: [0, 1.2, 0] };
  const shaded = await draw("vrm", { ...request, direct: 1 });
  assert.ok(largestDifference(shaded, await draw("vrm", request)) > 40);
  assertNear(await draw("vrm", { ...request, direct: 1, optimise: true }), shaded, 2);
});
