// A camera between a floor and its lid, which looks down on the middle of floors at x = 0, 3 and 6. With white materials
// in ambient light, each pixel is the occlusion there.
import { makeRenderer } from "renderer";
import * as THREE from "three";

const camera = new THREE.OrthographicCamera(-0.05, 6.35, 0.01, -0.01, 0.01, 1).translateY(0.2).rotateX(-Math.PI / 2);
const made = makeRenderer(64, 1);

export async function stage(...objects) {
  const { renderer, draw } = await made;
  const scene = new THREE.Scene().add(new THREE.AmbientLight(0xffffff, Math.PI), ...objects);
  const look = async () => (await draw(scene, camera)).filter((_, column) => column % 30 === 0).map((green) => green / 255);
  return { renderer, scene, look, first: async () => (await look())[0] };
}
