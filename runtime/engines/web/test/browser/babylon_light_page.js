// As light_page.js, in Babylon.js with its own handedness.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { attach } from "../../src/babylon.js";
import { openBake } from "../../src/index.js";

/** The loader mirrors x. */
const vector = ([x, y, z]) => new BABYLON.Vector3(-x, y, z);

const engine = new BABYLON.Engine(Object.assign(document.createElement("canvas"), { width: 8, height: 8 }), false);
const scene = new BABYLON.Scene(engine);
scene.imageProcessingConfiguration.applyByPostProcess = true; // Keeps the pixels linear.
const camera = Object.assign(new BABYLON.FreeCamera("camera", BABYLON.Vector3.Zero(), scene), { fov: 0.01, minZ: 0.01 });
const light = new BABYLON.DirectionalLight("sun", BABYLON.Vector3.Down(), scene);
const material = new BABYLON.PBRMaterial("white", scene);
const made = (async () => {
  const { meshes } = await BABYLON.ImportMeshAsync("lit.glb", scene);
  await new Promise((loaded) => { scene.environmentTexture = new BABYLON.HDRCubeTexture("sky.hdr", scene, 32, false, true, false, false, loaded); });
  for (const mesh of meshes) mesh.material = material;
  return { meshes, attachment: attach(meshes[0], await openBake("lit.glb")) };
})();

window.draw = async ({ at, turn = 0, skyTurn = 0, sun, shadows = false, mirrorFrom }) => {
  const { meshes, attachment } = await made;
  meshes[0].rotationQuaternion = BABYLON.Quaternion.RotationAxis(BABYLON.Axis.Y, Math.PI - turn);
  Object.assign(material, mirrorFrom ? { metallic: 1, roughness: 0.1, metallicF0Factor: 1 } : { metallic: 0, roughness: 1, metallicF0Factor: 0 });
  material.albedoColor = BABYLON.Color3.White().scale(mirrorFrom ? 0.4 : 1);
  scene.environmentIntensity = sun ? 0 : 1;
  scene.environmentTexture.rotationY = skyTurn;
  Object.assign(light, { intensity: sun ? Math.PI : 0, direction: vector(sun ?? [0, 1, 0]).negate() });
  for (const mesh of meshes) mesh.receiveShadows = shadows;
  if (shadows) new BABYLON.ShadowGenerator(16, light);
  const point = BABYLON.Vector3.TransformCoordinates(new BABYLON.Vector3(...at), meshes[0].computeWorldMatrix(true));
  camera.position = vector(mirrorFrom ?? [0, 1, 0.01]).scale(0.1).add(point);
  camera.setTarget(point);
  const look = async (options) => {
    Object.assign(attachment, options);
    scene.render();
    await scene.whenReadyAsync();
    scene.render();
    return (await engine.readPixels(4, 4, 1, 1))[1];
  };
  return { bare: await look({ indirect: 0, direct: 0 }), shown: await look({ indirect: 1, direct: undefined }) };
};
