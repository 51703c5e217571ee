// A floor under a lid in three.js, from just above one of its vertices.
import { attach, makeRenderer } from "renderer";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { RGBELoader } from "three/addons/loaders/RGBELoader.js";
import { openBake } from "../../src/index.js";

// One scene and material serve every case, since compiling a shader is slow in software.
const made = (async () => {
  const root = (await new GLTFLoader().loadAsync("lit.glb")).scene;
  const light = new THREE.DirectionalLight();
  // Its shadow map is far from the model, so that only the package could darken that.
  Object.assign(light.shadow.camera, { left: 50, right: 51 });
  const scene = new THREE.Scene().add(root, light);
  const sky = Object.assign(await new RGBELoader().loadAsync("sky.hdr"), { mapping: THREE.EquirectangularReflectionMapping });
  const material = new THREE.MeshPhysicalMaterial({ specularIntensity: 0 });
  return { ...await makeRenderer(64, 1), root, light, scene, sky, material, attachment: attach(root, await openBake("lit.glb")) };
})();

/** The green of that vertex, with the package and with its strength at 0. `turn` is that of the model, about +Y. */
window.draw = async ({ at, turn = 0, skyTurn = 0, sun, shadows = false, mirrorFrom }) => {
  const { renderer, draw, root, light, scene, sky, material, attachment } = await made;
  root.rotation.y = turn;
  root.traverse((mesh) => mesh.isMesh && Object.assign(mesh, { material, castShadow: shadows, receiveShadow: shadows }));
  Object.assign(material, mirrorFrom ? { metalness: 1, roughness: 0.1 } : { metalness: 0, roughness: 1 }).color.setScalar(mirrorFrom ? 0.4 : 1);
  scene.environment = sun ? null : sky;
  scene.environmentRotation?.set(0, skyTurn, 0);
  Object.assign(light, { intensity: sun ? Math.PI : 0, castShadow: shadows }).position.set(...sun ?? [0, 1, 0]);
  renderer.shadowMap.enabled = shadows;
  const point = new THREE.Vector3(...at).applyQuaternion(root.quaternion);
  const camera = new THREE.PerspectiveCamera(0.01, 64, 0.01, 1);
  camera.position.set(...mirrorFrom ?? [0, 1, 0.01]).multiplyScalar(0.1).add(point);
  camera.lookAt(point);
  const look = async (options) => {
    Object.assign(attachment, options);
    // WebGPURenderer reads the environment after a frame.
    for (let frame = 0; frame < 2 && !renderer.isWebGLRenderer; ++frame) await draw(scene, camera);
    return (await draw(scene, camera))[32];
  };
  return { bare: await look({ indirect: 0, direct: 0 }), shown: await look({ indirect: 1, direct: undefined }) };
};
