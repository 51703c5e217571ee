// Draws a baked model with and without its occlusion, on the two sides of a wipe.
import { VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { RoomEnvironment } from "three/addons/environments/RoomEnvironment.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { DRACOLoader } from "three/addons/loaders/DRACOLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";
import { openBake } from "../src/index.js";
import { attach } from "../src/three.js";
import { findBone, idleMotion, morphTargets } from "./idle.js";

/** @import { VRM } from "@pixiv/three-vrm" */

/** @param {string} selector @returns {any} */
export const element = (selector) => document.querySelector(selector);

/** The first two entries of the list of motions. The model's clips follow. */
const [STILL, IDLE] = [0, 1];

const canvas = element("canvas");
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
renderer.setPixelRatio(devicePixelRatio);
renderer.toneMapping = THREE.NeutralToneMapping;
const scene = new THREE.Scene();
scene.background = new THREE.Color(0x383b44);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0.04).texture;
const ambient = new THREE.AmbientLight(); // VRM's MToon materials take no light from the environment.
scene.add(ambient, new THREE.DirectionalLight(0xfff2e0, 0.8).translateX(1).translateZ(2));
const camera = new THREE.PerspectiveCamera(24);
const controls = new OrbitControls(camera, canvas);
// A texture that was not dropped must not be asked of the host, which would learn its name.
const onlyEmbedded = new THREE.LoadingManager().setURLModifier((url) => (/^(blob|data):/.test(url) ? url : "data:,"));
const loader = new GLTFLoader(onlyEmbedded).setMeshoptDecoder(MeshoptDecoder).setDRACOLoader(new DRACOLoader().setDecoderPath("decoders/"))
  .setKTX2Loader(new KTX2Loader().setTranscoderPath("decoders/").detectSupport(renderer))
  .register((parser) => new VRMLoaderPlugin(parser, { autoUpdateHumanBones: false }));

/**
 * @typedef {object} Shown
 * @property {THREE.Object3D} root
 * @property {VRM | undefined} vrm
 * @property {THREE.AnimationMixer} mixer
 * @property {THREE.AnimationAction[]} actions
 * @property {ReturnType<typeof idleMotion>} idle
 * @property {ReturnType<typeof attach>} occlusion
 * @property {(() => void)[]} sliders Each sets its target.
 */

/** @type {{paused: boolean, shown?: Shown}} */
export const viewer = { paused: false };

/** On the head and chest of a character with a face, or else on all of it. @param {THREE.Object3D} root @param {THREE.Object3D} [head] */
function frame(root, head) {
  const box = new THREE.Box3().setFromObject(root, true);
  box.getCenter(controls.target);
  const { x: width, y: height, z: depth } = box.getSize(new THREE.Vector3());
  let size = 1.2 * Math.max(width * canvas.clientHeight / canvas.clientWidth, height, depth) || 1;
  if (head) {
    head.getWorldPosition(controls.target);
    size = Math.min(size, Math.max(0.3 * size, 2.8 * (box.max.y - controls.target.y)));
    controls.target.y = box.max.y - 0.4 * size;
  }
  camera.position.set(0, 0.05 * size, 2.2 * size + (head ? 0 : depth / 2)).add(controls.target);
  camera.near = size / 20;
  camera.far = size * 100;
  controls.update();
}

/** @param {[string, import("./idle.js").MorphTarget]} target */
function addSlider([name, { rest, set }]) {
  const label = element("#targets").appendChild(document.createElement("label"));
  label.appendChild(document.createElement("span")).textContent = name;
  const slider = label.appendChild(Object.assign(document.createElement("input"), { type: "range", max: 1, step: "any", value: rest }));
  slider.oninput = () => {
    element("#clip").selectedIndex = STILL;
    play();
  };
  return () => set(slider.valueAsNumber);
}

function play() {
  const { shown } = viewer;
  shown?.mixer.stopAllAction();
  shown?.idle.stop();
  shown?.actions[element("#clip").selectedIndex - IDLE - 1]?.play();
}
element("#clip").onchange = play;

/** If it throws, the earlier model stays.
 * @param {ArrayBuffer} model @param {ArrayBuffer} baked A .gloam file, or the model again. @param {AbortSignal} signal */
export async function show(model, baked, signal) {
  const bake = await openBake(baked);
  const { scene: root, animations, userData: { vrm } } = await loader.parseAsync(model, "");
  signal.throwIfAborted();
  const mixer = new THREE.AnimationMixer(root);
  const actions = animations.map((clip) => mixer.clipAction(clip));
  const occlusion = attach(root, bake, { actions });
  if (vrm) VRMUtils.rotateVRM0(vrm); // VRM 0.x faces away.
  root.traverse((object) => (object.frustumCulled = false)); // The bounds are those of the rest pose.
  root.updateMatrixWorld();

  if (viewer.shown) {
    viewer.shown.occlusion.detach();
    VRMUtils.deepDispose(viewer.shown.root.removeFromParent());
  }
  scene.add(root);
  [ambient.intensity, scene.environmentIntensity] = vrm ? [2, 0.2] : [0, 0.8];
  const targets = morphTargets(root);
  frame(root, targets.size > 0 ? findBone(root, vrm, "head") : undefined);
  element("#targets").replaceChildren();
  element("#targets-title").hidden = targets.size === 0;
  element("#clip").replaceChildren(...["None", "Talk and move", ...animations.map(({ name }) => name)].map((name) => new Option(name)));
  element("#clip").selectedIndex = animations.length > 0 ? IDLE + 1 : IDLE;
  viewer.shown = { root, vrm, mixer, actions, occlusion, idle: idleMotion(root, vrm, targets), sliders: [...targets].map(addSlider) };
  play();
}

/** @param {Shown} shown @param {THREE.Timer} timer */
function pose({ mixer, idle, vrm, sliders }, timer) {
  const motion = element("#clip").selectedIndex;
  if (motion === IDLE) idle.pose(timer.getElapsed());
  vrm?.update(Math.min(timer.getDelta(), 0.05)); // A long step would fling the hair about.
  mixer.update(timer.getDelta());
  if (motion === STILL) sliders.forEach((apply) => apply());
}

const timer = new THREE.Timer();
renderer.setAnimationLoop((time) => {
  const { shown, paused } = viewer;
  timer.update(time);
  if (!shown || paused) return;
  const { clientWidth: width, clientHeight: height } = canvas;
  if (canvas.width !== Math.floor(width * devicePixelRatio) || canvas.height !== Math.floor(height * devicePixelRatio)) {
    renderer.setSize(width, height, false);
  }
  camera.aspect = width / height;
  camera.updateProjectionMatrix();
  pose(shown, timer);
  const split = Math.round(element("#wipe").valueAsNumber * width);
  element("#divider").style.left = `${split}px`;
  renderer.setScissorTest(true);
  for (const [strength, left, right] of [[0, 0, split], [1, split, width]]) {
    Object.assign(shown.occlusion, { indirect: strength, direct: strength * element("#direct").valueAsNumber });
    renderer.setScissor(left, 0, right - left, height);
    renderer.render(scene, camera);
  }
});
