// A floor under a lid in three.js, from just above one of its vertices.
import { attach, makeRenderer } from "renderer";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { RGBELoader } from "three/addons/loaders/RGBELoader.js";
import { openBake } from "../../src/index.js";

const made = makeRenderer(64, 1);

/** The green of that vertex, with the package and without. `turn` is that of the model, about +Y. */
window.draw = async ({ model, at, turn = 0, sky, skyTurn = 0, sun, shadows = false, mirrorFrom }) => {
  const { renderer, draw } = await made;
  const root = (await new GLTFLoader().loadAsync(model)).scene.rotateY(turn);
  const scene = new THREE.Scene().add(root);
  const material = new THREE.MeshPhysicalMaterial(mirrorFrom ? { metalness: 1, roughness: 0.1 } : { specularIntensity: 0 });
  root.traverse((mesh) => mesh.isMesh && Object.assign(mesh, { material, castShadow: shadows, receiveShadow: shadows }));
  if (sky) {
    scene.environment = Object.assign(await new RGBELoader().loadAsync(sky), { mapping: THREE.EquirectangularReflectionMapping });
    scene.environmentRotation?.set(0, skyTurn, 0);
  }
  if (sun) {
    const light = Object.assign(new THREE.DirectionalLight(0xffffff, Math.PI), { castShadow: shadows });
    // The shadow map is far from the model, so that only the package could darken it.
    Object.assign(light.shadow.camera, { left: 50, right: 51 });
    scene.add(light.translateX(sun[0]).translateY(sun[1]).translateZ(sun[2]));
  }
  renderer.shadowMap.enabled = shadows;
  const point = new THREE.Vector3(...at).applyQuaternion(root.quaternion);
  const camera = new THREE.PerspectiveCamera(0.01, 64, 0.01, 1);
  camera.position.set(...mirrorFrom ?? [0, 1, 0.01]).multiplyScalar(0.1).add(point);
  camera.lookAt(point);
  const bare = (await draw(scene, camera))[32];
  const attachment = attach(root, await openBake(model));
  let shown = (await draw(scene, camera))[32];
  // WebGPURenderer reads the environment after a frame.
  for (let frame = 0; frame < 3 && !renderer.isWebGLRenderer; ++frame) shown = (await draw(scene, camera))[32];
  attachment.detach();
  return { bare, shown };
};
