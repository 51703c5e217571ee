// The page of light_picture.js. Materials are diffuse, as the path tracer's are.
import { N8AOPass } from "n8ao";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { HDRLoader } from "three/addons/loaders/HDRLoader.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { OutputPass } from "three/addons/postprocessing/OutputPass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { gloamPlugin } from "../../src/three.js";

const SIDE = 512;
const numbers = (text) => text.split(",").map(Number);

/** Gives 0.8 to a white surface that faces the front. */
function expose(renderer, scene) {
  const card = new THREE.Mesh(new THREE.PlaneGeometry(4, 4), new THREE.MeshPhysicalMaterial({ specularIntensity: 0 }));
  const [target, pixel] = [new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType }), new Float32Array(4)];
  renderer.setRenderTarget(target);
  renderer.render(scene.add(card), new THREE.OrthographicCamera().translateZ(1));
  renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
  renderer.setRenderTarget(null);
  scene.remove(card).environmentIntensity = 0.8 / pixel[1];
}

window.draw = async (method, weights, lookAt, width, orbit, ...joints) => {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(SIDE, SIDE);
  const scene = new THREE.Scene();
  scene.environment = Object.assign(await new HDRLoader().loadAsync("sky.hdr"), { mapping: THREE.EquirectangularReflectionMapping });
  scene.environmentRotation.y = Math.PI / 2; // gloam has a panorama's middle at -Z, and three.js at +X.
  expose(renderer, scene);
  scene.background = new THREE.Color("#292e3d");

  const loader = method === "gloam" ? new GLTFLoader().register(gloamPlugin()) : new GLTFLoader();
  scene.add((await loader.loadAsync("lit.glb")).scene).traverse((mesh) => {
    if (!mesh.isMesh) return;
    const { color, map, side, alphaTest, transparent } = mesh.material;
    mesh.material = new THREE.MeshPhysicalMaterial({ color, map, side, alphaTest: transparent ? 0.5 : alphaTest, specularIntensity: 0 });
    for (const [name, weight] of weights.split(",").map((pair) => pair.split("="))) {
      if (name in (mesh.morphTargetDictionary ?? {})) mesh.morphTargetInfluences[mesh.morphTargetDictionary[name]] = Number(weight);
    }
  });
  for (const [name, degrees] of joints.map((pair) => pair.split("="))) {
    const turn = new THREE.Vector3(...numbers(degrees).map(THREE.MathUtils.degToRad));
    scene.getObjectByName(THREE.PropertyBinding.sanitizeNodeName(name)).rotateOnAxis(turn.clone().normalize(), turn.length());
  }
  const [yaw, pitch] = numbers(orbit).map(THREE.MathUtils.degToRad);
  const camera = new THREE.OrthographicCamera(-width / 2, width / 2, width / 2, -width / 2, 0.1, 2);
  camera.position.setFromSphericalCoords(1, Math.PI / 2 - pitch, yaw).add(new THREE.Vector3(...numbers(lookAt)));
  camera.lookAt(...numbers(lookAt));

  const composer = new EffectComposer(renderer);
  const pass = method.startsWith("n8ao") ? new N8AOPass(scene, camera, SIDE, SIDE) : new RenderPass(scene, camera);
  if (method.startsWith("n8ao")) {
    pass.setQualityMode("High");
    if (method === "n8ao-alone") pass.setDisplayMode("AO");
    Object.assign(pass.configuration, { aoRadius: 0.08, distanceFalloff: 1, intensity: 3, gammaCorrection: false });
  }
  composer.addPass(pass);
  composer.addPass(new OutputPass());
  composer.render();
  return renderer.domElement.toDataURL();
};
