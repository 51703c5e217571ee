// The React Three Fiber example.
import { createRoot, extend } from "@react-three/fiber";
import { StrictMode, Suspense, useEffect } from "react";
import * as THREE from "three";
import { Avatar } from "../../examples/Avatar.jsx";
import { stage } from "./stage.js";

function Ready({ resolve }) {
  useEffect(() => resolve(), [resolve]);
}

window.react = async () => {
  extend(THREE);
  const { renderer, scene, look } = await stage();
  const root = await createRoot(renderer.domElement).configure({ gl: renderer, scene, frameloop: "never", flat: true, size: { width: 64, height: 1 } });
  const white = new THREE.MeshLambertMaterial();
  const show = async (avatars) => {
    await new Promise((resolve) => root.render(<StrictMode><Suspense>{avatars}<Ready resolve={resolve} /></Suspense></StrictMode>));
    scene.traverse((mesh) => mesh.isMesh && (mesh.material = white));
    return (await look()).slice(0, 2);
  };
  const pair = <><Avatar url="lid.glb" /><Avatar url="lid.glb" position-x={3} weights={{ open: 1 }} /></>;
  const [values, memory] = [[], []];
  for (let mount = 0; mount < 3; ++mount) {
    values.push(await show(pair));
    await show(null);
    memory.push({ ...renderer.info.memory });
  }
  return { values, memory };
};
