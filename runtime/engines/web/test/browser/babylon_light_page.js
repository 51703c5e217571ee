// As light_page.js, in Babylon.js with its own handedness.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { attach } from "../../src/babylon.js";
import { openBake } from "../../src/index.js";

/** The loader mirrors x. */
const vector = ([x, y, z]) => new BABYLON.Vector3(-x, y, z);

window.draw = async ({ model, at, turn = 0, sky, skyTurn = 0, sun, shadows = false, mirrorFrom }) => {
  const engine = new BABYLON.Engine(Object.assign(document.createElement("canvas"), { width: 8, height: 8 }), false);
  const scene = new BABYLON.Scene(engine);
  scene.imageProcessingConfiguration.applyByPostProcess = true; // Keeps the pixels linear.
  const { meshes } = await BABYLON.ImportMeshAsync(model, scene);
  meshes[0].rotate(BABYLON.Axis.Y, -turn, BABYLON.Space.WORLD);
  const material = Object.assign(new BABYLON.PBRMaterial("white", scene),
    mirrorFrom ? { metallic: 1, roughness: 0.1 } : { metallic: 0, roughness: 1, specularIntensity: 0, metallicF0Factor: 0 });
  for (const mesh of meshes) Object.assign(mesh, { material, receiveShadows: shadows });
  if (sky) {
    await new Promise((loaded) => { scene.environmentTexture = new BABYLON.HDRCubeTexture(sky, scene, 32, false, true, false, false, loaded); });
    scene.environmentTexture.rotationY = skyTurn;
  }
  const light = sun && Object.assign(new BABYLON.DirectionalLight("sun", vector(sun).negate(), scene), { intensity: Math.PI });
  if (shadows) new BABYLON.ShadowGenerator(16, light);
  const point = BABYLON.Vector3.TransformCoordinates(new BABYLON.Vector3(...at), meshes[0].computeWorldMatrix(true));
  const camera = new BABYLON.FreeCamera("camera", vector(mirrorFrom ?? [0, 1, 0.01]).scale(0.1).add(point), scene);
  Object.assign(camera, { fov: 0.01, minZ: 0.01 }).setTarget(point);
  const look = async () => {
    scene.render();
    await scene.whenReadyAsync();
    scene.render();
    return (await engine.readPixels(4, 4, 1, 1))[1];
  };
  const bare = await look();
  attach(meshes[0], await openBake(model));
  return { bare, shown: await look() };
};
