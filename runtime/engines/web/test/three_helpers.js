import { readFileSync } from "node:fs";
import { AnimationMixer } from "three";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { openBake } from "../src/index.js";
import { textureOf } from "../src/three_character.js";

/** Without images, which Node cannot decode. */
export const loadModel = (file) => new GLTFLoader().setMeshoptDecoder(MeshoptDecoder)
  .register(() => ({ name: "EXT_texture_webp", loadTexture: async () => null }))
  .parseAsync(new Uint8Array(readFileSync(file)).buffer, "");

export async function load(file) {
  const gltf = await loadModel(file);
  return { ...gltf, bake: await openBake(gltf) };
}

export function meshesOf(root) {
  const meshes = [];
  root.traverse((object) => object.isMesh && meshes.push(object));
  return meshes;
}

export function playClip(root, animations, name, seconds) {
  const mixer = new AnimationMixer(root);
  mixer.clipAction(animations.find((clip) => clip.name === name)).play();
  mixer.setTime(seconds);
}

/** The occlusion that each vertex is drawn with. */
export const shownOn = (mesh) =>
  Array.from({ length: mesh.geometry.attributes.position.count }, (_, vertex) => 1 - (textureOf(mesh)?.image.data[12 * vertex + 7] ?? 0));

export const shownValues = (root) => meshesOf(root).flatMap(shownOn);
