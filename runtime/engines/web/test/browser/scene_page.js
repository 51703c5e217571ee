// What projects do with a character, on a floor under a lid.
import * as backend from "renderer";
import * as THREE from "three";
import { CSM } from "three/addons/csm/CSM.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { openBake } from "../../src/index.js";
import { stage } from "./stage.js";

const { attach, gloamPlugin } = backend;

async function load(loader = new GLTFLoader(), material = new THREE.MeshLambertMaterial()) {
  const gltf = await loader.loadAsync("lid.glb");
  gltf.scene.traverse((mesh) => mesh.isMesh && (mesh.material = material));
  return { gltf, root: gltf.scene, floor: gltf.scene.getObjectByName("floor"), bake: await openBake(gltf) };
}

const setOpen = (root, weight) => { root.getObjectByName("lid").morphTargetInfluences[0] = weight; };

window.plugin = async () => {
  const fetches = () => performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".glb")).length;
  const before = fetches();
  const { root } = await load(new GLTFLoader().register(gloamPlugin()));
  const { scene, first } = await stage(root);
  const values = [await first()];
  setOpen(root, 1);
  values.push(await first());
  scene.onBeforeRender = () => setOpen(root, 0); // As late as a program can pose it.
  values.push(await first());
  return { values, fetches: fetches() - before };
};

window.clones = async () => {
  const { root, bake } = await load();
  const copies = [0, 3, 6].map((x) => root.clone().translateX(x));
  const { look } = await stage(...copies);
  attach(copies[0], bake);
  attach(copies[2], bake);
  setOpen(copies[2], 0.5);
  return look();
};

window.leaks = async () => {
  const { root, bake } = await load();
  // The lids are behind the camera, but must be drawn for their morph textures to be made.
  root.traverse((object) => { object.frustumCulled = false; });
  const { renderer, scene, first } = await stage(root);
  const counts = async () => ({ value: await first(), geometries: renderer.info.memory.geometries, textures: renderer.info.memory.textures });
  // All attachments share one empty texture, which the first makes.
  const earlier = attach(root, bake);
  await first();
  earlier.detach();
  const { textures, geometries } = await counts();
  const extra = async () => counts().then((now) => [now.geometries - geometries, now.textures - textures]);
  const result = {};
  for (let mount = 0; mount < 5; ++mount) {
    const copy = root.clone().translateX(3);
    const attachments = [attach(copy, bake), attach(copy, bake)];
    scene.add(copy);
    await extra();
    result.mounted = await extra();
    // Every other time it is only taken out of the scene.
    if (mount % 2 === 0) attachments.forEach((one) => one.detach());
    copy.removeFromParent();
  }
  result.unmounted = await extra();
  attach(root, bake);
  await extra();
  scene.remove(root).add(root);
  return { ...result, remounted: (await counts()).value };
};

window.changes = async () => {
  const { root, floor, bake } = await load();
  const { first } = await stage(root);
  floor.removeFromParent();
  const occlusion = attach(root, bake);
  await first();
  root.add(floor);
  const values = [await first()];
  floor.geometry = floor.geometry.clone();
  floor.material = new THREE.MeshLambertMaterial();
  floor.onBeforeRender = () => {};
  values.push(await first());
  floor.material = floor.material.clone();
  values.push(await first());
  occlusion.detach();
  return [...values, await first()];
};

window.otherShaderCode = async () => {
  const { root, floor: { material }, bake } = await load();
  const { scene, first } = await stage(root);
  attach(root, bake);
  await first();
  const csm = new CSM({ camera: new THREE.PerspectiveCamera(), parent: scene, cascades: 1, lightIntensity: 1e-6 });
  csm.setupMaterial(material);
  const values = [await first()];
  const usedCsm = Boolean(csm.shaders.get(material));
  csm.remove();
  csm.dispose();
  values.push(await first());
  // This calls the code that was there, and halves the light.
  const { onBeforeCompile } = material;
  material.onBeforeCompile = (shader, renderer) => {
    onBeforeCompile(shader, renderer);
    shader.fragmentShader = shader.fragmentShader.replace("#include <aomap_fragment>", "reflectedLight.indirectDiffuse *= 0.5;");
  };
  return { usedCsm, values: [...values, 2 * await first()] };
};

window.nodeMaterialClone = async () => {
  const { root, floor, bake } = await load(undefined, backend.nodeMaterial());
  const { first } = await stage(root);
  attach(root, bake);
  const values = [await first()];
  floor.material = floor.material.clone();
  return [...values, await first()];
};
