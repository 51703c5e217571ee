import type { Object3D } from "three";
import type { GLTFLoaderPlugin } from "three/addons/loaders/GLTFLoader.js";
import type { Attachment } from "./attachment.js";
import type { Bake } from "./bake.js";
import type { BakeSource } from "./open.js";
import type { ThreeOptions } from "./three_character.js";
export type PluginOptions = ThreeOptions & {
    bake?: BakeSource | PromiseLike<BakeSource>;
};
/**
 * @param {(root: Object3D, bake: Bake, options: ThreeOptions) => Attachment} attach @param {PluginOptions} options
 * @returns {() => GLTFLoaderPlugin}
 */
export declare function loaderPlugin(attach: (root: Object3D, bake: Bake, options: ThreeOptions) => Attachment, options: PluginOptions): () => GLTFLoaderPlugin;
