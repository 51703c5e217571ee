// Draws a model in an engine with white materials: with the package, or with given vertex colours.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { WebGPURenderer } from "three/webgpu";
import { attach as attachInBabylon } from "../../src/babylon.js";
import { openBake } from "../../src/index.js";
import { attach as attachInWebGl } from "../../src/three.js";
import { attach as attachInWebGpu } from "../../src/three_webgpu.js";

const SIDE = 256;
const bytesOf = async (name) => (await fetch(name)).arrayBuffer();

/** The values of the next surface of that node. */
const take = (surfaces, node) => surfaces.splice(surfaces.findIndex((one) => one.node === node), 1)[0].values;

async function pixelsOf(scene, { eye, lookAt }, engine) {
  const camera = new THREE.PerspectiveCamera(30, 1, 0.1, 10);
  camera.position.set(...eye);
  camera.lookAt(...lookAt);
  const renderer = engine === "webgpu" ? await new WebGPURenderer().init() : new THREE.WebGLRenderer();
  const target = engine === "webgpu" ? new THREE.RenderTarget(SIDE, SIDE) : new THREE.WebGLRenderTarget(SIDE, SIDE);
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  if (engine !== "webgpu") return renderer.readRenderTargetPixelsAsync(target, 0, 0, SIDE, SIDE, new Uint8Array(4 * SIDE * SIDE));
  if (!renderer.backend.isWebGPUBackend) throw new Error("this browser has no WebGPU");
  return renderer.readRenderTargetPixelsAsync(target, 0, 0, SIDE, SIDE);
}

function lit(root, { ambient, sun }) {
  const light = new THREE.DirectionalLight(0xffffff, Math.PI * sun).translateZ(2);
  return new THREE.Scene().add(root, light, new THREE.AmbientLight(0xffffff, Math.PI * ambient));
}

async function drawInThree(request, engine) {
  const { model, clip, time, surfaces, direct } = request;
  const { scene, animations } = await new GLTFLoader().loadAsync(model);
  scene.traverse((mesh) => {
    if (!mesh.isMesh) return;
    mesh.material = new THREE.MeshLambertMaterial({ vertexColors: Boolean(surfaces) });
    delete mesh.geometry.morphAttributes.color;
    const colors = surfaces && take(surfaces, mesh.userData.name ?? mesh.parent.userData.name).flatMap((grey) => [grey, grey, grey]);
    if (colors) mesh.geometry.setAttribute("color", new THREE.Float32BufferAttribute(colors, 3));
  });
  const attach = engine === "webgpu" ? attachInWebGpu : attachInWebGl;
  const occlusion = direct === undefined ? undefined : attach(scene, await openBake(await bytesOf(model)), { direct });
  const mixer = new THREE.AnimationMixer(scene);
  mixer.clipAction(animations.find(({ name }) => name === clip)).play();
  mixer.setTime(time);
  occlusion?.update();
  return pixelsOf(lit(scene, request), request, engine);
}

/** With its own MToon materials, and the optimisations that three-vrm's examples make. */
async function drawVrm(request) {
  const { model, expressions, direct, optimise } = request;
  const { vrm } = (await new GLTFLoader().register((parser) => new VRMLoaderPlugin(parser)).loadAsync(model)).userData;
  if (optimise) {
    VRMUtils.removeUnnecessaryVertices(vrm.scene);
    VRMUtils.combineSkeletons(vrm.scene);
    VRMUtils.combineMorphs(vrm);
  }
  const occlusion = direct === undefined ? undefined : attachInWebGl(vrm.scene, await openBake(await bytesOf(model)), { direct });
  for (const [name, weight] of Object.entries(expressions)) vrm.expressionManager.setValue(name, weight);
  vrm.expressionManager.update();
  occlusion?.update();
  return pixelsOf(lit(vrm.scene, request), request, "webgl");
}

async function drawInBabylon({ model, clip, time, surfaces, direct, eye, lookAt, ambient, sun }) {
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
    const colors = surfaces && take(surfaces, mesh.name.replace(/_primitive\d+$/, "")).flatMap((grey) => [grey, grey, grey, 1]);
    if (colors) mesh.setVerticesData("color", colors, false, 4);
  }
  const occlusion = direct === undefined ? undefined : attachInBabylon(meshes[0], await openBake(await bytesOf(model)), { direct });
  const group = animationGroups.find(({ name }) => name === clip);
  group.start().pause().goToFrame(60 * time);
  occlusion?.update();
  await scene.whenReadyAsync();
  scene.render();
  return engine.readPixels(0, 0, SIDE, SIDE);
}

const engines = { webgl: drawInThree, webgpu: drawInThree, vrm: drawVrm, babylon: drawInBabylon };

/** The green of each pixel. */
window.draw = async (engine, request) =>
  [...await engines[engine]({ ambient: 1, sun: 0, ...request }, engine)].filter((_, index) => index % 4 === 1);
