import { Attachment } from "./attachment.js";
import type { AnimationGroup, TransformNode } from "@babylonjs/core";
import type { AttachOptions } from "./attachment.js";
import type { Bake } from "./bake.js";
export type BabylonOptions = AttachOptions & {
    animationGroups?: Iterable<AnimationGroup>;
};
/**
 * Gives a loaded character, or a clone of one, occlusion that follows its pose. It throws if the bake does not fit.
 * @param {TransformNode} root The loader's `__root__`.
 * @param {Bake} bake
 * @param {BabylonOptions} [options]
 * @returns {Attachment}
 */
export declare function attach(root: TransformNode, bake: Bake, options?: BabylonOptions): Attachment;
