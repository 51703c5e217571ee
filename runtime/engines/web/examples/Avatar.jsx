// A baked avatar in React Three Fiber. Each <Avatar> is a clone with a pose of its own.
import { useLoader } from "@react-three/fiber";
import { openBake } from "gloam";
import { attach } from "gloam/three";
import { use, useLayoutEffect, useMemo } from "react";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";

/** One bake for each loaded model. It is read from the gltf, so nothing is fetched twice. */
const bakes = new WeakMap();

/** @param {{url: string, weights?: Record<string, number>}} props And any of an Object3D. */
export function Avatar({ url, weights = {}, ...props }) {
  const gltf = useLoader(GLTFLoader, url);
  if (!bakes.has(gltf)) bakes.set(gltf, openBake(gltf));
  const bake = use(bakes.get(gltf));
  const scene = useMemo(() => clone(gltf.scene), [gltf]);

  useLayoutEffect(() => {
    const occlusion = attach(scene, bake);
    return () => occlusion.detach();
  }, [scene, bake]);

  useLayoutEffect(() => scene.traverse((mesh) => {
    for (const [name, slot] of Object.entries(mesh.morphTargetDictionary ?? {})) mesh.morphTargetInfluences[slot] = weights[name] ?? 0;
  }), [scene, weights]);

  return <primitive object={scene} {...props} />;
}
