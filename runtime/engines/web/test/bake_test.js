import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openBake } from "../src/index.js";
import { assertNear, evaluateCase, inRepository, printedValues, run, temporary } from "./helpers.js";

const conformance = (name) => readFileSync(inRepository(`runtime/evaluate/conformance/${name}`));
const fixture = (name) => inRepository(`tests/gltf/fixtures/${name}`);

test("the conformance vectors pass", async () => {
  const { tolerance, cases } = JSON.parse(conformance("vectors.json"));
  assert.ok(cases.length > 30);
  for (const one of cases) assertNear(evaluateCase(await openBake(conformance(one.file)), one), one.values, tolerance);
});

test("a .glb and its .gloam file both give what `gloam values` prints", async () => {
  const poses = [
    [{}, []],
    [{ weights: { slide: 0.6, return: 0.6, lift: 0.2 } }, ["--weights", "slide=0.6,return=0.6,lift=0.2"]],
  ];
  run("gloam", "bake", fixture("version-1-full.glb"), "--mixes", "--layout", "color", "-o", temporary("color.glb"));
  for (const file of [fixture("version-1-full.glb"), fixture("version-2.glb"), temporary("color.glb")]) {
    run("gloam", "export", file, "-o", temporary("flat.gloam"));
    const [direct, flat] = await Promise.all([file, temporary("flat.gloam")].map((name) => openBake(readFileSync(name))));
    assert.deepEqual(direct.surfaces, flat.surfaces);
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
