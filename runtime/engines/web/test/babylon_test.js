// How a character in Babylon.js is followed, without drawing it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { FreeCamera, LoadAssetContainerAsync, Logger, NullEngine, Scene, Vector3 } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { attach } from "../src/babylon.js";
import { openBake } from "../src/index.js";
import { assertNear, inRepository, printedSurfaces, run, temporary } from "./helpers.js";
import { bakeModel, hinges, lidOverFloor } from "./models.js";

Logger.LogLevels = Logger.ErrorLogLevel;

async function load(file) {
  const scene = new Scene(new NullEngine());
  new FreeCamera("camera", Vector3.Zero(), scene);
  const container = await LoadAssetContainerAsync(new Uint8Array(readFileSync(file)), scene,
    { pluginExtension: ".glb", pluginOptions: { gltf: { animationStartMode: 0 } } });
  return { scene, container, bake: await openBake(readFileSync(file)) };
}

const meshNamed = (root, name) => root.getChildMeshes().find((mesh) => mesh.name.includes(name));
const shownOn = (mesh) => [...mesh.getVerticesData("gloamTilt")].filter((_, index) => index % 4 === 3).map((lost) => 1 - lost);
const printedOn = (node, ...words) => printedSurfaces(...words).find((surface) => surface.node === node).values;

for (const names of [["left", "right"], ["hinge", "hinge"], [undefined, undefined]]) {
  test(`named clones follow their own joints, called ${names.map(String).join(" and ")}`, async () => {
    const file = bakeModel("hinges.glb", hinges(names), "--joints");
    const { scene, container, bake } = await load(file);
    const pose = ["--clip", "openB", "--time", "0.9"];
    const opened = printedOn("floorB", file, ...pose);
    for (const rename of [(name) => `Bob ${name}`, (name) => `${name}_2`, undefined]) {
      const { rootNodes: [root], animationGroups } = container.instantiateModelsToScene(rename);
      attach(root, bake);
      animationGroups[1].start().pause().goToFrame(54);
      scene.render();
      assertNear(shownOn(meshNamed(root, "floorB")), opened, 0.004);
      assertNear(shownOn(meshNamed(root, "floorA")), printedOn("floorA", file, ...pose), 0.004);

      const copy = root.clone("Eve");
      attach(copy, bake);
      assertNear(shownOn(meshNamed(copy, "floorB")), opened, 0.004);
    }
  });
}

test("attachments leave nothing behind, and a clone that is not attached is not shaded", async () => {
  const file = bakeModel("lid.glb", lidOverFloor());
  const { scene, container, bake } = await load(file);
  container.addAllToScene();
  const [root] = container.rootNodes;
  const count = () => [scene.geometries.length, scene.onBeforeCameraRenderObservable.hasObservers()];
  const before = count();
  for (let mount = 0; mount < 3; ++mount) {
    const copy = root.clone("copy");
    attach(copy, bake);
    attach(copy, bake);
    scene.render();
    copy.dispose();
  }
  assert.deepEqual(count(), before);

  attach(root, bake);
  const copy = root.clone("copy");
  scene.render();
  assertNear(shownOn(meshNamed(root, "floor")), printedOn("floor", file));
  assert.equal(meshNamed(copy, "floor").isVerticesDataPresent("gloamDarkness"), false);
});

test("a skinned model that went through gltfpack is shaded", async () => {
  run("gloam-ogre", temporary("ogre.glb"));
  run("gloam", "bake", temporary("ogre.glb"), "--rays", "8", "--layout", "index");
  run(inRepository("runtime/engines/web/node_modules/.bin/gltfpack"), "-i", temporary("ogre.glb"), "-o", temporary("small.glb"));
  const scene = new Scene(new NullEngine());
  const container = await LoadAssetContainerAsync(new Uint8Array(readFileSync(temporary("small.glb"))), scene,
    { pluginExtension: ".glb", pluginOptions: { gltf: { animationStartMode: 0, skipMaterials: true } } });
  const [root] = container.rootNodes;
  attach(root, await openBake(readFileSync(temporary("ogre.baked.gloam"))));
  const sorted = (values) => Float32Array.from(values).sort();
  assertNear(sorted(root.getChildMeshes().flatMap(shownOn)), sorted(printedSurfaces(temporary("ogre.baked.glb")).flatMap(({ values }) => values)), 0.01);
});

test("a removable part's shadow goes with it, and a mesh has a strength of its own", async () => {
  const { scene, container, bake } = await load(bakeModel("lid.glb", lidOverFloor(), "--removable", "lid"));
  const ways = [
    (lid) => lid.setEnabled(false), (lid) => { lid.isVisible = false; }, (lid) => { lid.visibility = 0; },
    (lid) => lid.scaling.setAll(0), (lid) => lid.dispose(), (_, floor) => { floor.metadata = { gloam_strength: 0 }; },
  ];
  for (const change of ways) {
    const { rootNodes: [root] } = container.instantiateModelsToScene(undefined, false, { doNotInstantiate: true });
    attach(root, bake);
    const floor = meshNamed(root, "floor");
    assert.ok(shownOn(floor)[12] < 0.2);
    change(meshNamed(root, "lid"), floor);
    scene.render();
    assertNear(shownOn(floor), Array(25).fill(1));
  }
});
