import type { Object3D } from "three";
import type { Bake } from "./bake.js";
import type { ThreeOptions } from "./three_character.js";
/**
 * Gives a loaded character, or a clone of one, its occlusion. Call `update()` on the result each frame.
 * It throws if the bake does not fit the model.
 * @param {Object3D} root `gltf.scene`, or `vrm.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 */
export declare function attach(root: Object3D, bake: Bake, options?: ThreeOptions): import("./attachment.js").Attachment;
