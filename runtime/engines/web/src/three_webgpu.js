// gloam in three.js's WebGPURenderer.
import { attribute, float, materialAO } from "three/tsl";
import { ATTRIBUTE, attachToObject } from "./three_character.js";

/** @import { Object3D } from "three" */
/** @import { Bake } from "./bake.js" */
/** @import { ThreeOptions } from "./three_character.js" */

/** @type {WeakSet<object>} */
const patched = new WeakSet();

/** The renderer copies a plain material's members to a node material, so this serves both kinds.
 * @param {any} material */
function patch(material) {
  if (patched.has(material)) return;
  patched.add(material);
  const light = /** @type {any} */ (attribute(ATTRIBUTE, "vec2")).oneMinus().saturate();
  material.aoNode = (material.aoNode ?? (material.aoMap ? materialAO : float(1))).mul(light.x);
  /** @param {unknown} builder */
  material.setupLightingModel = function (builder) {
    const model = Object.getPrototypeOf(this).setupLightingModel.call(this, builder);
    for (const method of model ? ["direct", "directRectArea"] : []) {
      const own = model[method].bind(model);
      model[method] = (/** @type {any} */ input, /** @type {unknown} */ inner) =>
        own({ ...input, lightColor: input.lightColor.mul(light.y) }, inner);
    }
    return model;
  };
  material.needsUpdate = true;
}

/**
 * Gives a loaded character, or a clone of one, its occlusion. Call `update()` on the result each frame.
 * It throws if the bake does not fit the model.
 * @param {Object3D} root `gltf.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 */
export function attach(root, bake, options = {}) {
  return attachToObject(root, bake, options, patch);
}
