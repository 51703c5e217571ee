// What the pages need of WebGLRenderer. webgpu.js has the same.
import { WebGLRenderTarget, WebGLRenderer } from "three";

export { attach, gloamPlugin } from "../../src/three.js";

/** `draw` gives the green of each pixel. */
export async function makeRenderer(width, height) {
  const renderer = new WebGLRenderer();
  const target = new WebGLRenderTarget(width, height);
  renderer.setRenderTarget(target);
  const draw = async (scene, camera) => {
    renderer.render(scene, camera);
    const pixels = new Uint8Array(4 * width * height);
    renderer.readRenderTargetPixels(target, 0, 0, width, height, pixels);
    return [...pixels].filter((_, index) => index % 4 === 1);
  };
  return { renderer, draw };
}
