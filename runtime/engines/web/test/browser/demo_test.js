// The demo page without its baker. scripts/test-web-baker tests it with one.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import { inRepository, largestDifference, run, temporary } from "../helpers.js";
import { avatar, bakeModel, lidOverFloor } from "../models.js";
import { launch, openPage } from "./chromium.js";
import { ISOLATION, bundleDemo, choose, pixels, serve, untilIdle } from "./demo.js";

const FACING_FRONT = [Math.SQRT1_2, 0, 0, Math.SQRT1_2];
const FACING_BACK = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

/** Stands the sheets up, which are drawn from one side only. */
function upright(model, rotation) {
  for (const node of model.json.nodes.slice(0, 2)) node.rotation = rotation;
  return model;
}

const lid = bakeModel("lid.glb", upright(lidOverFloor(), FACING_FRONT));
bundleDemo(temporary("site"));
cpSync(lid, temporary("site/ogre.baked.glb"));
const browser = await launch();
after(() => browser.close());
const { origin, requests } = await serve(temporary("site"), ISOLATION);
const page = await openPage(browser, origin, { viewport: { width: 700, height: 300 } });
await untilIdle(page);

const file = (name, buffer) => ({ name, buffer, mimeType: "application/octet-stream" });
const drawn = (picture) => picture.filter((red, at) => at % 4 === 0 && Math.abs(red - picture[0]) > 20).length;

test("a model without clips moves by itself, until a slider is used", async () => {
  assert.equal(await choose(page, lid), "");
  const first = await pixels(page);
  for (let frames = 0; largestDifference(first, await pixels(page)) < 20; ++frames) assert.ok(frames < 600, "it moves");
  await page.locator("#targets label", { hasText: "open" }).locator("input").fill("0.25");
  const still = await pixels(page);
  await page.waitForTimeout(200);
  assert.deepEqual(await pixels(page), still);
  assert.ok(largestDifference(still, await pixels(page, 1)) > 10, "the two sides of the wipe differ");
});

test("it shows a Draco bake", async () => {
  run(inRepository("runtime/engines/web/node_modules/.bin/gltf-transform"), "draco", temporary("plain-lid.glb"), temporary("small.glb"));
  run("gloam", "bake", temporary("small.glb"), "-o", temporary("draco.glb"));
  assert.match(readFileSync(temporary("draco.glb"), "latin1"), /KHR_draco_mesh_compression/);
  assert.equal(await choose(page, temporary("draco.glb")), "");
  assert.equal(await page.textContent("#status"), "draco.glb is baked already.");
  await page.selectOption("#clip", "None");
  assert.ok(drawn(await pixels(page)) > 100);
});

test("it shows a VRM 0.x from the front", async () => {
  const model = upright(avatar(), FACING_BACK);
  const humanBones = Object.entries(model.json.extensions.VRMC_vrm.humanoid.humanBones).map(([bone, { node }]) => ({ bone, node }));
  Object.assign(model.json, { materials: [{}], extensionsUsed: ["VRM"], extensions: { VRM: { meta: {}, humanoid: { humanBones } } } });
  assert.equal(await choose(page, bakeModel("old.vrm", model)), "");
  await page.selectOption("#clip", "None");
  assert.ok(drawn(await pixels(page)) > 100);
});

test("the host is not asked for a texture that is missing", async () => {
  const model = upright(lidOverFloor(), FACING_FRONT);
  Object.assign(model.json, { images: [{ uri: "secret.png" }], textures: [{ source: 0 }], materials: [{ emissiveTexture: { index: 0 } }] });
  model.json.meshes[0].primitives[0].material = 0;
  assert.equal(await choose(page, bakeModel("bare.glb", model)), "");
  assert.doesNotMatch(requests.join(), /secret/);
});

test("a bad file gets a clear error, and the page goes on", async () => {
  const bytes = readFileSync(lid);
  assert.equal(await choose(page, lid), "");
  for (const [files, expected] of [
    [file("<b>cut.glb", bytes.subarray(0, -100)), /^<b>cut.glb is truncated/],
    [file("cut.glb", bytes.subarray(0, 10)), /^cut.glb is truncated/],
    [file("noise.glb", Buffer.from(bytes).fill(0, 20, 40)), /^noise.glb is damaged/],
    [file("notes.txt", bytes), /no model among these files/],
    [[file("a.glb", bytes), file("b.fbx", bytes)], /one model at a time/],
    [temporary("plain-lid.glb"), /cannot load the baker/],
    [[file("a.fbx", Buffer.from("Kaydara")), file("a.gloam", bytes)], /cannot load the baker/],
  ]) {
    assert.match(await choose(page, files), expected);
    assert.ok(drawn(await pixels(page)) > 100);
  }
  assert.equal(await choose(page, lid), "");
});
