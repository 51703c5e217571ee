// How a character in three.js is followed, without drawing it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { AnimationMixer, BoxGeometry, Group, Mesh } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { openBake } from "../src/index.js";
import { attach, gloamPlugin } from "../src/three.js";
import { topologyOf } from "../src/topology.js";
import { assertNear, inRepository, largestDifference, printedSurfaces, printedValues, run, temporary, warningsOf } from "./helpers.js";
import { bakeModel, hinges, lidOverFloor, lidsApart } from "./models.js";
import { load, meshesOf, playClip, shownOn, shownValues } from "./three_helpers.js";

const fixture = (name) => inRepository(`tests/gltf/fixtures/${name}`);
const lidded = bakeModel("lid.glb", lidOverFloor());
const [shut, open] = [0, 1].map((weight) => printedSurfaces(lidded, "--weights", `open=${weight}`)[0].values);

async function loadLidded() {
  const loaded = await load(lidded);
  return { ...loaded, floor: loaded.scene.getObjectByName("floor"), lid: loaded.scene.getObjectByName("lid") };
}

for (const name of ["version-1-full.glb", "version-2.glb"]) {
  test(`${name}: a clone follows its clip while the original stands still`, async () => {
    const { scene, animations, bake } = await load(fixture(name));
    const still = attach(scene, bake);
    const copy = clone(scene);
    const mixer = new AnimationMixer(copy);
    const actions = [mixer.clipAction(animations.find((clip) => clip.name === "pass")).play()];
    const moving = attach(copy, bake, { actions });
    mixer.setTime(0.3);
    assert.deepEqual([moving.update(), moving.update(), still.update()], [true, false, false]);
    assertNear(shownValues(copy), printedValues(fixture(name), "--clip", "pass", "--time", "0.3"));
    assertNear(shownValues(scene), printedValues(fixture(name)));
    assert.ok(largestDifference(shownValues(copy), shownValues(scene)) > 0.1);
    moving.detach();
    assert.ok(shownValues(copy).every((value) => value === 1));
  });
}

test("a bake of other triangles, or of other joints, is refused", async () => {
  const { scene, bake } = await load(fixture("version-2.glb"));
  const { index } = meshesOf(scene).at(-1).geometry;
  const corner = index.array[1];
  index.array[1] = index.array[0];
  assert.throws(() => attach(scene, bake), /does not fit the model: no mesh has the triangles of 'lid'/);
  index.array[1] = corner;
  scene.getObjectByName(bake.joints[0]).userData.name = "other";
  assert.throws(() => attach(scene, bake), /no joint called/);
});

for (const [kind, names] of Object.entries({ "share a name": ["hinge", "hinge"], "have no name": [undefined, undefined] })) {
  test(`joints that ${kind} are told apart by their place, from a .glb and from a .gloam file`, async () => {
    const file = bakeModel("hinges.glb", hinges(names), "--joints");
    run("gloam", "export", file, "-o", temporary("hinges.gloam"));
    for (const [clip, source] of [["openA", file], ["openB", file], ["openB", temporary("hinges.gloam")]]) {
      const { scene, animations } = await load(file);
      playClip(scene, animations, clip, 0.9);
      const around = new Group().add(new Group(), scene);
      attach(around, await openBake(readFileSync(source)));
      const expected = printedValues(file, "--clip", clip, "--time", "0.9");
      assert.ok(largestDifference(expected, printedValues(file)) > 0.3);
      assertNear(shownValues(scene), expected, 0.004);
    }
  });
}

test("targets of one name that move apart follow their own meshes", async () => {
  const file = bakeModel("apart.glb", lidsApart());
  const { scene, animations, bake } = await load(file);
  playClip(scene, animations, "wink", 0.9);
  attach(scene, bake);
  assertNear(shownValues(scene), printedValues(file, "--clip", "wink", "--time", "0.9"));
});

test("attach changes no geometry, and the later of two attachments shades until it is detached", async () => {
  const { scene, bake, floor } = await loadLidded();
  const { geometry } = floor;
  const attributes = { ...geometry.attributes };
  const [first, second] = [attach(scene, bake), attach(scene, bake, { indirect: 0.5 })];
  assert.deepEqual([first.update(), second.update()], [false, false]);
  assertNear(shownOn(floor), shut.map((value) => (1 + value) / 2));
  second.detach();
  first.update();
  assertNear(shownOn(floor), shut);
  assert.equal(floor.geometry, geometry);
  assert.deepEqual(geometry.attributes, attributes);
});

test("other geometry affects its own mesh alone", async (context) => {
  const warnings = warningsOf(context);
  const { scene, bake, floor, lid } = await loadLidded();
  const occlusion = attach(scene, bake);
  const own = lid.geometry;
  lid.geometry = new BoxGeometry();
  lid.morphTargetInfluences[0] = 1;
  occlusion.update();
  occlusion.update();
  assertNear(shownOn(floor), open);
  assert.ok(shownOn(lid).every((value) => value === 1));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /gets no occlusion: no mesh has the triangles of 'lid'/);
  lid.geometry = own.clone();
  lid.morphTargetInfluences[0] = 0;
  occlusion.update();
  assertNear(shownValues(scene), printedValues(lidded));
});

test("a mesh that is added later is shaded, and so is a copy, but not a stranger", async () => {
  const { scene, bake, floor } = await loadLidded();
  floor.removeFromParent();
  const occlusion = attach(scene, bake);
  const [copy, stranger] = [floor.clone(), new Mesh(floor.geometry.clone())];
  for (const mesh of [floor, copy, stranger]) {
    scene.add(mesh);
    occlusion.update();
  }
  assertNear(shownOn(floor), shut);
  assertNear(shownOn(copy), shut);
  assert.ok(shownOn(stranger).every((value) => value === 1));
});

test("a weight that is NaN or undefined counts as 0", async () => {
  const { scene, bake, floor, lid } = await loadLidded();
  const occlusion = attach(scene, bake);
  for (const weight of [NaN, undefined]) {
    lid.morphTargetInfluences[0] = weight;
    occlusion.update();
    assertNear(shownOn(floor), shut);
  }
});

test("the plugin attaches a baked model, and leaves any other alone", async (context) => {
  const warnings = warningsOf(context);
  const loadWith = (file, options) =>
    new GLTFLoader().register(gloamPlugin(options)).parseAsync(new Uint8Array(readFileSync(file)).buffer, "");
  const { scene, userData } = await loadWith(lidded, { direct: 0.7 });
  assert.equal(userData.gloam.direct, 0.7);
  assertNear(shownValues(scene), printedValues(lidded));
  assert.equal((await loadWith(temporary("plain-lid.glb"))).userData.gloam, undefined);
  assert.deepEqual(warnings, []);
  assert.equal((await loadWith(bakeModel("color.glb", lidOverFloor(), "--layout", "color"))).userData.gloam, undefined);
  assert.match(warnings[0], /vertex colours/);
  await assert.rejects(loadWith(fixture("version-2.glb"), { bake: userData.gloam.bake }), /does not fit the model/);
});

test("attach says what it was given in place of a scene or a bake", async () => {
  const gltf = await load(lidded);
  assert.throws(() => attach(gltf, gltf.bake), /such as gltf.scene/);
  assert.throws(() => attach(gltf.scene, openBake(gltf)), /await openBake/);
  await assert.rejects(openBake(gltf.scene), /pass the whole gltf/);
});

const assets = process.env.GLOAM_TEST_ASSETS;
test("the robot, whose meshes have the names of its bones, follows a clip", { skip: !assets && "GLOAM_TEST_ASSETS is not set" }, async () => {
  const file = temporary("robot.glb");
  run("gloam", "bake", `${assets}/robot/RobotExpressive.glb`, "--joints", "--rays", "4", "-o", file);
  const { scene, animations, bake } = await load(file);
  const occlusion = attach(scene, bake);
  playClip(scene, animations, "Dance", 0.2);
  occlusion.update();
  const expected = printedSurfaces(file, "--clip", "Dance", "--time", "0.2");
  for (const mesh of meshesOf(scene)) {
    const shown = shownOn(mesh);
    const used = topologyOf(mesh.geometry.index.array, shown.length).used;
    assert.ok(expected.some(({ values }) => values.length === shown.length && used.every((vertex) => Math.abs(shown[vertex] - values[vertex]) < 0.002)));
  }
});

test("a removable part's shadow goes with it, however the scene hides it", async (context) => {
  const warnings = warningsOf(context);
  const file = bakeModel("lid.glb", lidOverFloor(), "--removable", "lid");
  const ways = [
    (lid) => { lid.visible = false; }, (lid) => lid.scale.setScalar(0), (lid) => lid.removeFromParent(),
    (lid) => { lid.material = Object.assign(lid.material.clone(), { transparent: true, opacity: 0 }); },
  ];
  for (const hide of ways) {
    const { scene, bake } = await load(file);
    const occlusion = attach(scene, bake);
    const [floor, lid] = meshesOf(scene);
    assert.ok(shownOn(floor)[12] < 0.2);
    hide(lid);
    assert.ok(occlusion.update());
    assertNear(shownOn(floor), Array(25).fill(1));
    assertNear(bake.evaluate({ hidden: ["lid"] }).subarray(0, 25), printedValues(file, "--hide", "lid"));
  }
  assert.deepEqual(warnings, []);
});

test("hiding a part that is not removable warns once, and hiding the character does not", async (context) => {
  const warnings = warningsOf(context);
  const { scene, bake } = await load(bakeModel("lid.glb", lidOverFloor()));
  const occlusion = attach(scene, bake);
  const [floor, lid] = meshesOf(scene);
  scene.visible = floor.visible = lid.visible = false;
  occlusion.update();
  assert.deepEqual(warnings, []);
  floor.visible = true;
  occlusion.update();
  occlusion.update();
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /'lid'.*--removable/);
});

test("each mesh has a strength of its own", async () => {
  const { scene, bake } = await load(bakeModel("lid.glb", lidOverFloor()));
  const occlusion = attach(scene, bake);
  const [floor, lid] = meshesOf(scene);
  const whole = shownOn(floor);
  for (const [owner, strength, expected] of [[lid, 0, 1], [scene, 0.5, 0.5], [floor, 0.25, 0.25], [floor, NaN, 1]]) {
    owner.userData.gloam_strength = strength;
    occlusion.update();
    assertNear(shownOn(floor), whole.map((value) => 1 - expected * (1 - value)));
  }
});
