// As pixels_page.js, in Babylon.js.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { attach } from "../../src/babylon.js";
import { openBake } from "../../src/index.js";

const SIDE = 128;

/** The green of each pixel. */
window.draw = async ({ model, clip, time, surfaces, direct, eye, lookAt, ambient = 1, sun = 0 }) => {
  const engine = new BABYLON.Engine(Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE }), false);
  const scene = new BABYLON.Scene(engine);
  Object.assign(scene, { useRightHandedSystem: true, ambientColor: new BABYLON.Color3(ambient, ambient, ambient) });
  scene.clearColor.set(0, 0, 0, 0);
  scene.imageProcessingConfiguration.applyByPostProcess = true; // Keeps the pixels linear.
  const camera = new BABYLON.FreeCamera("camera", new BABYLON.Vector3(...eye), scene);
  Object.assign(camera, { fov: Math.PI / 6, minZ: 0.1 }).setTarget(new BABYLON.Vector3(...lookAt));
  new BABYLON.DirectionalLight("sun", new BABYLON.Vector3(0, 0, -1), scene).intensity = Math.PI * sun;
  const { meshes, animationGroups } = await BABYLON.ImportMeshAsync(model, scene, { pluginOptions: { gltf: { animationStartMode: 0 } } });
  for (const mesh of meshes.filter(({ geometry }) => geometry)) {
    mesh.material = Object.assign(new BABYLON.PBRMaterial("white", scene),
      { ambientColor: BABYLON.Color3.White(), metallic: 0, roughness: 1, specularIntensity: 0, metallicF0Factor: 0 });
    mesh.useVertexColors = Boolean(surfaces);
    const colors = surfaces && surfaces.splice(surfaces.findIndex(({ node }) => node === mesh.name.replace(/_primitive\d+$/, "")), 1)[0].values
      .flatMap((grey) => [grey, grey, grey, 1]);
    if (colors) mesh.setVerticesData("color", colors, false, 4);
  }
  if (direct !== undefined) attach(meshes[0], await openBake(model), { direct });
  const group = animationGroups.find(({ name }) => name === clip);
  group.start().pause().goToFrame(60 * time);
  await scene.whenReadyAsync();
  scene.render();
  return [...await engine.readPixels(0, 0, SIDE, SIDE)].filter((_, index) => index % 4 === 1);
};
