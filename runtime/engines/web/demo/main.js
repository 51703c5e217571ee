// The demo page: a baked character with and without its occlusion, on the two sides of a wipe.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { RoomEnvironment } from "three/addons/environments/RoomEnvironment.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { openBake } from "../src/index.js";
import { attach } from "../src/three.js";

/** @param {string} selector @returns {any} */
const element = (selector) => document.querySelector(selector);

const canvas = element("canvas");
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
renderer.setPixelRatio(devicePixelRatio);
renderer.toneMapping = THREE.NeutralToneMapping;
const scene = new THREE.Scene();
scene.background = new THREE.Color(0x383b44);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0.04).texture;
scene.environmentIntensity = 0.8;
scene.add(new THREE.DirectionalLight(0xfff2e0, 0.8).translateX(1).translateZ(2));
const camera = new THREE.PerspectiveCamera(24);
const controls = new OrbitControls(camera, canvas);

/** @type {{root: THREE.Object3D, mixer: THREE.AnimationMixer, actions: THREE.AnimationAction[],
 *   occlusion: ReturnType<typeof attach>, sliders: Map<string, HTMLInputElement>} | undefined} */
let shown;

/** On the head, if there is a joint of that name. @param {THREE.Object3D} root */
function frame(root) {
  const box = new THREE.Box3().setFromObject(root);
  const head = root.getObjectByName("head") ?? root.getObjectByName("Head");
  const onHead = head instanceof THREE.Bone;
  const size = box.getSize(new THREE.Vector3()).length() * (onHead ? 0.3 : 1);
  if (onHead) head.getWorldPosition(controls.target).y += 0.05 * size;
  else box.getCenter(controls.target);
  camera.position.set(0, 0.05, 2.2).multiplyScalar(size).add(controls.target);
  camera.near = size / 20;
  camera.far = size * 100;
  controls.update();
}

/** @param {string} name @returns {[string, HTMLInputElement]} */
function addSlider(name) {
  const label = element("#targets").appendChild(document.createElement("label"));
  label.appendChild(document.createElement("span")).textContent = name;
  const slider = Object.assign(document.createElement("input"), { type: "range", max: 1, step: "any", value: 0 });
  slider.oninput = () => {
    element("#clip").selectedIndex = 0;
    playClip();
    shown?.root.traverse((mesh) => {
      if (mesh instanceof THREE.Mesh && mesh.morphTargetInfluences && mesh.morphTargetDictionary) {
        for (const [target, slot] of Object.entries(mesh.morphTargetDictionary)) {
          mesh.morphTargetInfluences[slot] = shown?.sliders.get(target)?.valueAsNumber ?? 0;
        }
      }
    });
  };
  return [name, label.appendChild(slider)];
}

function playClip() {
  shown?.mixer.stopAllAction();
  shown?.actions[element("#clip").selectedIndex - 1]?.play();
}

/** @param {ArrayBuffer} model @param {ArrayBuffer} baked A .gloam file, or the model again. */
async function show(model, baked) {
  const { scene: root, animations } = await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).parseAsync(model, "");
  const bake = await openBake(baked);
  const mixer = new THREE.AnimationMixer(root);
  const actions = animations.map((clip) => mixer.clipAction(clip));
  const occlusion = attach(root, bake, { actions });

  shown?.root.removeFromParent();
  scene.add(root);
  frame(root);
  element("#targets").replaceChildren();
  element("#clip").replaceChildren(...["none", ...animations.map(({ name }) => name)].map((name) => new Option(name)));
  element("#clip").selectedIndex = Math.min(animations.length, 1);
  shown = { root, mixer, actions, occlusion, sliders: new Map(bake.targets.map(addSlider)) };
  playClip();
}

/** @param {File[]} files */
async function showFiles(files) {
  element("#message").textContent = "";
  const model = files.find(({ name }) => !name.endsWith(".gloam"));
  try {
    if (!model) throw new Error("drop the model together with its .gloam file");
    await show(await model.arrayBuffer(), await (files.find((file) => file !== model) ?? model).arrayBuffer());
  } catch (error) {
    element("#message").textContent = error instanceof Error ? error.message : String(error);
  }
}

const timer = new THREE.Timer();
renderer.setAnimationLoop((time) => {
  const { clientWidth: width, clientHeight: height } = canvas;
  if (canvas.width !== Math.floor(width * devicePixelRatio) || canvas.height !== Math.floor(height * devicePixelRatio)) {
    renderer.setSize(width, height, false);
  }
  camera.aspect = width / height;
  camera.updateProjectionMatrix();
  if (!shown) return;
  shown.mixer.update(timer.update(time).getDelta());
  const split = Math.round(element("#wipe").valueAsNumber * width);
  element("#divider").style.left = `${split}px`;
  renderer.setScissorTest(true);
  for (const [strength, left, right] of [[0, 0, split], [1, split, width]]) {
    Object.assign(shown.occlusion, { indirect: strength, direct: strength * element("#direct").valueAsNumber });
    renderer.setScissor(left, 0, right - left, height);
    renderer.render(scene, camera);
  }
});

element("#clip").onchange = playClip;
element("#files").onchange = () => showFiles([...element("#files").files]);
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  showFiles([...event.dataTransfer?.files ?? []]);
};
await showFiles([new File([await (await fetch("ogre.baked.glb")).blob()], "ogre.baked.glb")]);
