// gloam in three.js's WebGLRenderer, three-vrm's MToon included.
import { ATTRIBUTE, attachToObject } from "./three_character.js";

/** @import { Material, Object3D } from "three" */
/** @import { Bake } from "./bake.js" */
/** @import { ThreeOptions } from "./three_character.js" */

const VERTEX_DECLARATIONS = `attribute vec2 ${ATTRIBUTE};\nvarying vec2 vGloamDarkness;\n`;

// The same terms that three.js darkens by an occlusion map, and then those of direct light.
const FRAGMENT_CODE = `
  vec2 gloamLight = saturate(1.0 - vGloamDarkness);
  reflectedLight.indirectDiffuse *= gloamLight.x;
  reflectedLight.directDiffuse *= gloamLight.y;
  reflectedLight.directSpecular *= gloamLight.y;
  #if defined(USE_ENVMAP) && defined(STANDARD)
    reflectedLight.indirectSpecular *= computeSpecularOcclusion(
      saturate(dot(geometryNormal, geometryViewDir)), gloamLight.x, material.roughness);
  #endif
  #ifdef USE_CLEARCOAT
    clearcoatSpecularIndirect *= gloamLight.x;
    clearcoatSpecularDirect *= gloamLight.y;
  #endif
  #ifdef USE_SHEEN
    sheenSpecularIndirect *= gloamLight.x;
    sheenSpecularDirect *= gloamLight.y;
  #endif
`;

/** @type {WeakSet<Material>} */
const patched = new WeakSet();

/** Adds to whatever the material's own onBeforeCompile does. @param {Material} material */
function patch(material) {
  if (patched.has(material)) return;
  patched.add(material);
  const { onBeforeCompile, customProgramCacheKey } = material;
  material.onBeforeCompile = (shader, renderer) => {
    onBeforeCompile.call(material, shader, renderer);
    const hook = "#include <aomap_fragment>";
    if (!shader.fragmentShader.includes(hook)) return;
    shader.vertexShader = VERTEX_DECLARATIONS +
      shader.vertexShader.replace(/void main\s*\(\s*\)\s*\{/, `$&\n  vGloamDarkness = ${ATTRIBUTE};`);
    shader.fragmentShader = `varying vec2 vGloamDarkness;\n${shader.fragmentShader.replace(hook, hook + FRAGMENT_CODE)}`;
  };
  // By default the key is the text of onBeforeCompile, which is now the same for all.
  const ownCode = onBeforeCompile.toString();
  material.customProgramCacheKey = () => `${customProgramCacheKey.call(material)} ${ownCode} gloam`;
  material.needsUpdate = true;
}

/**
 * Gives a loaded character, or a clone of one, its occlusion. Call `update()` on the result each frame.
 * It throws if the bake does not fit the model.
 * @param {Object3D} root `gltf.scene`, or `vrm.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 */
export function attach(root, bake, options = {}) {
  return attachToObject(root, bake, options, patch);
}
