// Draws a model in three.js with white materials: with the package, or with given vertex colours.
import { VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import { attach, makeRenderer } from "renderer";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { openBake } from "../../src/index.js";

const made = makeRenderer(128, 128);

/** The values of the next surface of that node. */
const take = (surfaces, node) => surfaces.splice(surfaces.findIndex((one) => one.node === node), 1)[0].values;

/** The green of each pixel. */
async function pixelsOf(root, { eye, lookAt, ambient = 1, sun = 0 }) {
  const camera = new THREE.PerspectiveCamera(30, 1, 0.1, 10);
  camera.position.set(...eye);
  camera.lookAt(...lookAt);
  const light = new THREE.DirectionalLight(0xffffff, Math.PI * sun).translateZ(2);
  return (await made).draw(new THREE.Scene().add(root, light, new THREE.AmbientLight(0xffffff, Math.PI * ambient)), camera);
}

window.draw = async (request) => {
  const { model, clip, time, surfaces, direct } = request;
  const { scene, animations } = await new GLTFLoader().loadAsync(model);
  scene.traverse((mesh) => {
    if (!mesh.isMesh) return;
    mesh.material = new THREE.MeshLambertMaterial({ vertexColors: Boolean(surfaces) });
    delete mesh.geometry.morphAttributes.color;
    const colors = surfaces && take(surfaces, mesh.userData.name ?? mesh.parent.userData.name).flatMap((grey) => [grey, grey, grey]);
    if (colors) mesh.geometry.setAttribute("color", new THREE.Float32BufferAttribute(colors, 3));
  });
  if (direct !== undefined) attach(scene, await openBake(model), { direct });
  const mixer = new THREE.AnimationMixer(scene);
  mixer.clipAction(animations.find(({ name }) => name === clip)).play();
  mixer.setTime(time);
  return pixelsOf(scene, request);
};

/** With its own MToon materials, and the optimisations that three-vrm's examples make. */
window.drawVrm = async (request) => {
  const { model, expressions, direct, optimise } = request;
  const { vrm } = (await new GLTFLoader().register((parser) => new VRMLoaderPlugin(parser)).loadAsync(model)).userData;
  if (optimise) {
    VRMUtils.removeUnnecessaryVertices(vrm.scene);
    VRMUtils.combineSkeletons(vrm.scene);
    VRMUtils.combineMorphs(vrm);
  }
  if (direct !== undefined) attach(vrm.scene, await openBake(model), { direct });
  for (const [name, weight] of Object.entries(expressions)) vrm.expressionManager.setValue(name, weight);
  vrm.expressionManager.update();
  return pixelsOf(vrm.scene, request);
};
