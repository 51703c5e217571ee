// What the pages need of WebGPURenderer. webgl.js has the same.
import { MeshLambertNodeMaterial, RenderTarget, WebGPURenderer } from "three/webgpu";

export { attach, gloamPlugin } from "../../src/three_webgpu.js";
export const nodeMaterial = () => new MeshLambertNodeMaterial();

/** `draw` gives the green of each pixel. */
export async function makeRenderer(width, height) {
  const renderer = new WebGPURenderer();
  await renderer.init();
  if (!renderer.backend.isWebGPUBackend) throw new Error("this browser has no WebGPU");
  const target = new RenderTarget(width, height);
  renderer.setRenderTarget(target);
  const draw = async (scene, camera) => {
    renderer.render(scene, camera);
    return [...await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height)].filter((_, index) => index % 4 === 1);
  };
  return { renderer, draw };
}
