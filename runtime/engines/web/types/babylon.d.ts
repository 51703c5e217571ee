import { Attachment } from "./attachment.js";
import type { AnimationGroup, TransformNode } from "@babylonjs/core";
import type { Strengths } from "./attachment.js";
import type { Bake } from "./bake.js";
export type BabylonOptions = Strengths & {
    animationGroups?: Iterable<AnimationGroup>;
};
/**
 * Gives a loaded character, or a clone of one, its occlusion. Call `update()` on the result each frame.
 * It throws if the bake does not fit the model.
 * @param {TransformNode} root The loader's `__root__`.
 * @param {Bake} bake
 * @param {BabylonOptions} [options]
 */
export declare function attach(root: TransformNode, bake: Bake, options?: BabylonOptions): Attachment;
