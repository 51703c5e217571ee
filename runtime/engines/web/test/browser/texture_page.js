// The middle of a floor with an occlusion map, in three.js.
import { attach } from "renderer";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { openBake } from "../../src/index.js";
import { stage } from "./stage.js";

window.middle = async ({ model, options, open = 0, painted = false }) => {
  const gltf = await new GLTFLoader().loadAsync(model);
  const floor = gltf.scene.getObjectByName("floor");
  const white = Object.assign(new THREE.DataTexture(Uint8Array.of(255, 255, 255, 255), 1, 1), { needsUpdate: true });
  Object.assign(floor.material, { metalness: 0, aoMap: painted ? white : floor.material.aoMap });
  // MeshStandardMaterial itself adds a bounce to a map.
  if (!options) floor.material = new THREE.MeshLambertMaterial({ aoMap: floor.material.aoMap });
  gltf.scene.getObjectByName("lid").morphTargetInfluences?.fill(open, 0, 1);
  if (options) attach(gltf.scene, await openBake(gltf), options);
  return (await stage(gltf.scene)).first();
};
