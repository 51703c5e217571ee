// How a character in three.js is followed, without drawing it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { AnimationMixer } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { openBake } from "../src/index.js";
import { attach } from "../src/three.js";
import { topologyOf } from "../src/topology.js";
import { assertNear, inRepository, largestDifference, printedSurfaces, printedValues, run, temporary } from "./helpers.js";

const fixture = (name) => inRepository(`tests/gltf/fixtures/${name}`);

async function load(file) {
  const bytes = new Uint8Array(readFileSync(file));
  return { ...await new GLTFLoader().parseAsync(bytes.buffer, ""), bake: await openBake(bytes) };
}

function meshesOf(root) {
  const meshes = [];
  root.traverse((object) => object.isMesh && meshes.push(object));
  return meshes;
}

const shownValues = (root) => meshesOf(root).flatMap(({ geometry }) =>
  [...geometry.attributes.gloamDarkness.array].filter((_, index) => index % 2 === 0).map((lost) => 1 - lost));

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

const assets = process.env.GLOAM_TEST_ASSETS;
test("the robot, whose meshes have the names of its bones, follows a clip", { skip: !assets && "GLOAM_TEST_ASSETS is not set" }, async () => {
  const file = temporary("robot.glb");
  run("gloam", "bake", `${assets}/robot/RobotExpressive.glb`, "--joints", "--rays", "4", "-o", file);
  const { scene, animations, bake } = await load(file);
  const occlusion = attach(scene, bake);
  const mixer = new AnimationMixer(scene);
  mixer.clipAction(animations.find((clip) => clip.name === "Dance")).play();
  mixer.setTime(0.2);
  occlusion.update();
  const expected = printedSurfaces(file, "--clip", "Dance", "--time", "0.2");
  for (const { geometry: { attributes, index } } of meshesOf(scene)) {
    const shown = (vertex) => 1 - attributes.gloamDarkness.getX(vertex);
    const isShown = ({ values }) => values.length === attributes.position.count &&
      topologyOf(index.array).used.every((vertex) => Math.abs(shown(vertex) - values[vertex]) < 0.002);
    assert.ok(expected.some(isShown));
  }
});
