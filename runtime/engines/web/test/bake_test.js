import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { openBake } from "../src/index.js";
import { assertNear, evaluateCase, inRepository, printedValues, run, temporary, warningsOf } from "./helpers.js";
import { avatar, bakeModel, glbOf, levelsBeside, lidsApart, props } from "./models.js";

const conformance = (name) => readFileSync(inRepository(`runtime/evaluate/conformance/${name}`));
const fixture = (name) => inRepository(`tests/gltf/fixtures/${name}`);

test("the conformance vectors pass", async () => {
  const { tolerance, cases } = JSON.parse(conformance("vectors.json"));
  assert.ok(cases.length > 30);
  for (const one of cases) assertNear(evaluateCase(await openBake(conformance(one.file)), one), one.values, tolerance);
});

test("evaluateLight of a pose gives what it gives after evaluate", async () => {
  const bake = await openBake(readFileSync(bakeModel("props.glb", props(), "--best", "--removable", "lidA")));
  const lights = { direct: bake.harmonicsOf([1, 1, 0, 1]) };
  for (const hidden of [[], ["lidA"]]) {
    const pose = { joints: { RightHand: [1, 0, 0, 0, 1, 0, 0, 0, 1, 9, 0.5, 0] }, hidden };
    bake.evaluate(pose);
    const expected = bake.evaluateLight(lights).slice();
    bake.evaluate({});
    assert.notDeepEqual(bake.evaluateLight(lights), expected);
    assertNear(bake.evaluateLight(lights, pose), expected, 1e-6);
    assertNear(bake.evaluateLight(lights), expected, 1e-6);
  }
});

test("a .glb and its .gloam file both give what `gloam values` prints", async () => {
  const poses = [
    [{}, []],
    [{ weights: { slide: 0.6, return: 0.6, lift: 0.2 } }, ["--weights", "slide=0.6,return=0.6,lift=0.2"]],
  ];
  run("gloam", "bake", fixture("version-1-full.glb"), "--mixes", "--layout", "color", "-o", temporary("color.glb"));
  for (const file of [fixture("version-1-full.glb"), fixture("version-2.glb"), fixture("version-3.glb"), temporary("color.glb")]) {
    run("gloam", "export", file, "-o", temporary("flat.gloam"));
    const [direct, flat] = await Promise.all([file, temporary("flat.gloam")].map((name) => openBake(readFileSync(name))));
    assert.deepEqual(direct.surfaces, flat.surfaces);
    assertNear(direct.restTransforms, flat.restTransforms);
    for (const [pose, flags] of poses) {
      for (const bake of [direct, flat]) assertNear(bake.evaluate(pose), printedValues(file, ...flags));
    }
  }
});

test("bad files and poses are refused by name", async () => {
  const bytes = conformance("all.gloam");
  await assert.rejects(openBake(bytes.subarray(0, 200)), /cut short|truncated/);
  await assert.rejects(openBake(bytes.map((byte, index) => (index === 300 ? ~byte : byte))), /damaged/);
  await assert.rejects(openBake(readFileSync(fixture("skinned.glb"))), /holds no bake/);
  await assert.rejects(openBake(readFileSync(fixture("version-2.glb")).subarray(0, 3000)), /cannot read the bake/);
  const bake = await openBake(bytes);
  assert.throws(() => bake.evaluate({ weights: { frown: 1 } }), /no target 'frown'/);
  assert.throws(() => bake.evaluate({ joints: { jaw: [1] } }), /12 numbers/);
  assert.throws(() => bake.evaluate({ clips: [{ name: "fly", seconds: 0 }] }), /no baked clip 'fly'/);
});

test("a zeroed block of a baked .glb is noticed", async (context) => {
  const warnings = warningsOf(context);
  const bytes = readFileSync(bakeModel("levels.glb", levelsBeside(), "--mixes"));
  const end = 20 + bytes.readUint32LE(12);
  const { bufferViews, accessors, meshes, extensions } = JSON.parse(bytes.subarray(20, end));
  const zeroed = (view) => Buffer.from(bytes).fill(0, end + 24 + bufferViews[view].byteOffset, end + 40 + bufferViews[view].byteOffset);
  await openBake(bytes);
  assert.deepEqual(warnings, []);
  await openBake(zeroed(accessors[meshes[0].primitives[0].attributes._OCCLUSION].bufferView));
  assert.match(warnings.join(), /damaged or edited/);
  await assert.rejects(openBake(zeroed(extensions.GLOAM_occlusion.bufferView)), /damaged/);
});

test("a URL, a Response and a Blob open, and the wrong thing is named", async (context) => {
  const bytes = conformance("all.gloam");
  const bodies = { "/all.gloam": bytes, "/page": "\n<!doctype html>", "/model.gltf": '{"asset": {}}' };
  const server = createServer(({ url }, response) => response.writeHead(url in bodies ? 200 : 404).end(bodies[url]));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  context.after(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const url = `${origin}/all.gloam`;
  const expected = (await openBake(bytes)).evaluate();
  for (const source of [url, new URL(url), new Request(url), fetch(url), await fetch(url), new Blob([bytes])]) {
    assert.deepEqual((await openBake(source)).evaluate(), expected);
  }
  await assert.rejects(openBake(`${origin}/lost.glb`), /lost.glb: the server answered 404/);
  await assert.rejects(openBake(`${origin}/page`), /page: this is a web page/);
  await assert.rejects(openBake(`${origin}/model.gltf`), /pass what GLTFLoader loaded/);
  const read = new Response(bytes);
  await read.arrayBuffer();
  await assert.rejects(openBake(read), /read already/);
  await assert.rejects(openBake(undefined), /but got undefined/);
  await assert.rejects(openBake(12), /but got a value of the type Number/);
});

test("a weight that is NaN or undefined counts as 0", async () => {
  const bake = await openBake(conformance("all.gloam"));
  const [first, second] = bake.targets;
  for (const weight of [NaN, undefined]) {
    assert.deepEqual(bake.evaluate({ weights: { [first]: weight, [second]: 0.5 } }), bake.evaluate({ weights: { [first]: 0, [second]: 0.5 } }));
    assert.deepEqual(bake.evaluate({ weights: bake.targets.map(() => weight) }), bake.evaluate({ weights: bake.targets.map(() => 0) }));
  }
});

/** Both the baked file and its .gloam file give what `gloam values` prints, for each set of weights. */
async function assertAgrees(file, ...poses) {
  run("gloam", "export", file, "-o", temporary("flat.gloam"));
  const [direct, flat] = await Promise.all([file, temporary("flat.gloam")].map((name) => openBake(readFileSync(name))));
  const bytes = readFileSync(file);
  const end = 20 + bytes.readUint32LE(12);
  const json = JSON.parse(bytes.subarray(20, end));
  // As release 2 wrote it, but for the corrections.
  Object.assign(json.extensions.GLOAM_occlusion, { version: 2, bufferView: undefined });
  const older = await openBake(glbOf(json, bytes.subarray(end + 8)));
  for (const member of ["surfaces", "targets", "expressions"]) {
    for (const bake of [direct, older]) assert.deepEqual(bake[member], flat[member]);
  }
  for (const weights of poses) {
    const expected = printedValues(file, "--weights", Object.entries(weights).map((pair) => pair.join("=")).join());
    for (const bake of [direct, flat]) assertNear(bake.evaluate({ weights }), expected, 0.002);
  }
}

test("levels of detail that are listed beside the finest come last", () =>
  assertAgrees(bakeModel("levels.glb", levelsBeside(), "--mixes"), { open: 0.5, lift: 0.5 }));

test("targets of one name that move apart are separate, and the name sets them all", () =>
  assertAgrees(bakeModel("apart.glb", lidsApart(), "--mixes"), { "Key 1": 0.7 }, { "Key 1 (lidB)": 1 }));

test("VRM expressions are binary, overridden and bound as in `gloam values`", () =>
  assertAgrees(bakeModel("avatar.vrm", avatar()), { blink: 0.4 }, { blink: 0.6 }, { aa: 0.7 }, { aa: 1, happy: 0.4 },
    { blink: 1, happy: 0.1 }, { aa: 1, angry: 0.1 }));

test("a small file that claims much is refused at once, by the limit's name", () => {
  const claim = (count, nodes, targets) => glbOf({
    extensions: { GLOAM_occlusion: { version: 1, layout: "normal-w" } },
    nodes: Array(nodes).fill({ mesh: 0 }),
    meshes: [{ primitives: [{ attributes: { POSITION: 0, _OCCLUSION: 1 }, targets: Array(targets).fill({ _OCCLUSION: 1 }) }] }],
    accessors: [{ componentType: 5126, type: "VEC3", count }, { componentType: 5126, type: "SCALAR", count }],
  });
  const script = `import { readFileSync } from "node:fs";
    import { openBake } from ${JSON.stringify(import.meta.resolve("../src/index.js"))};
    for (const file of process.argv.slice(1)) await openBake(readFileSync(file)).catch(({ message }) => console.log(message));
    console.log(process.resourceUsage().maxRSS);`;
  const files = [[3e8, 1, 0], [3e7, 1, 0], [3e5, 5000, 0], [3e5, 1, 5000], [3, 5000, 5000]].map((sizes, index) => {
    writeFileSync(temporary(`claim${index}.glb`), claim(...sizes));
    return temporary(`claim${index}.glb`);
  });
  const lines = run(process.execPath, "--input-type=module", "--eval", script, ...files).trim().split("\n");
  assert.ok(Number(lines.pop()) < 200_000);
  assert.equal(lines.filter((line) => /the limit on decoded data/.test(line)).length, files.length);
});

const assets = process.env.GLOAM_TEST_ASSETS;
for (const model of ["human.glb", "knight/Knight.glb", "robot/RobotExpressive.glb", "godette/Godette_vrm_v4.vrm"]) {
  test(`${model} reads as its .gloam file does`, { skip: !assets && "GLOAM_TEST_ASSETS is not set" }, async () => {
    run("gloam", "bake", `${assets}/${model}`, "--rays", "8", "--layout", "index", "-o", temporary("real.glb"));
    const [direct, flat] = await Promise.all(["real.glb", "real.gloam"].map((name) => openBake(readFileSync(temporary(name)))));
    for (const member of ["surfaces", "targets", "expressions", "defaultWeights"]) assert.deepEqual(direct[member], flat[member]);
    const weights = flat.targets.map((_, index) => (index % 3) / 4);
    assertNear(direct.evaluate({ weights }), flat.evaluate({ weights }));
  });
}
