// As texture_page.js, in Babylon.js.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { attach } from "../../src/babylon.js";
import { openBake } from "../../src/index.js";

const engine = new BABYLON.Engine(Object.assign(document.createElement("canvas"), { width: 1, height: 1 }), false);

window.middle = async ({ model, options, open = 0, painted = false }) => {
  const scene = Object.assign(new BABYLON.Scene(engine), { useRightHandedSystem: true, ambientColor: BABYLON.Color3.White() });
  scene.imageProcessingConfiguration.applyByPostProcess = true; // Keeps the pixels linear.
  const camera = Object.assign(new BABYLON.FreeCamera("camera", new BABYLON.Vector3(0, 0.2, 0), scene), { fov: 0.1, minZ: 0.01 });
  camera.rotation.x = -Math.PI / 2;
  const { meshes } = await BABYLON.ImportMeshAsync(model, scene);
  const { material } = scene.getMeshByName("floor");
  Object.assign(material, { ambientColor: BABYLON.Color3.White(), metallic: 0, metallicF0Factor: 0 });
  if (painted) material.ambientTexture = BABYLON.RawTexture.CreateRGBATexture(Uint8Array.of(255, 255, 255, 255), 1, 1, scene);
  if (open) scene.getMeshByName("lid").morphTargetManager.getTarget(0).influence = open;
  if (options) attach(meshes[0], await openBake(model), options);
  await scene.whenReadyAsync();
  scene.render();
  const [, green] = await engine.readPixels(0, 0, 1, 1);
  scene.dispose();
  return green / 255;
};
