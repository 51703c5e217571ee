import { Attachment } from "./attachment.js";
import type { AnimationAction, Material, Object3D } from "three";
import type { Strengths } from "./attachment.js";
import type { Bake } from "./bake.js";
export type ThreeOptions = Strengths & {
    actions?: Iterable<AnimationAction>;
};
/** @import { AnimationAction, Material, Mesh, Object3D } from "three" */
/** @import { BoundMesh, Strengths } from "./attachment.js" */
/** @import { Bake, Surface } from "./bake.js" */
/**
 * @typedef {Strengths & {actions?: Iterable<AnimationAction>}} ThreeOptions
 * `actions` are needed only for clips that were baked with --clip. The list is read each frame.
 */
/** A mesh without it reads 0, and so loses no light: materials may be shared with any mesh. */
export declare const ATTRIBUTE = "gloamDarkness";
/**
 * @param {Object3D} root @param {Bake} bake @param {ThreeOptions} options
 * @param {(material: Material) => void} patch Called for every material each frame, so it must be quick for a known one.
 */
export declare function attachToObject(root: Object3D, bake: Bake, options: ThreeOptions, patch: (material: Material) => void): Attachment;
