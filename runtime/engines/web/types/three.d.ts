import type { Object3D } from "three";
import type { Bake } from "./bake.js";
export type Attachment = import("./attachment.js").Attachment;
export type PluginOptions = import("./loader_plugin.js").PluginOptions;
export type Pose = import("./bake.js").Pose;
export type ThreeOptions = import("./three_character.js").ThreeOptions;
/**
 * Gives a loaded character, or a clone of one, occlusion that follows its pose. It throws if the bake does not fit.
 * @param {Object3D} root `gltf.scene`, or `vrm.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 * @returns {Attachment}
 */
export declare function attach(root: Object3D, bake: Bake, options?: ThreeOptions): Attachment;
/**
 * For `GLTFLoader.register`. It attaches each baked model that is loaded, and puts the result in `gltf.userData.gloam`.
 * @param {PluginOptions} [options]
 */
export declare function gloamPlugin(options?: PluginOptions): () => import("three/examples/jsm/loaders/GLTFLoader.js").GLTFLoaderPlugin;
