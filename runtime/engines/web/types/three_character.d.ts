import { DataTexture } from "three";
import { Attachment } from "./attachment.js";
import type { AnimationAction, Material, Object3D } from "three";
import type { AttachOptions } from "./attachment.js";
import type { Bake } from "./bake.js";
export type ThreeOptions = AttachOptions & {
    actions?: Iterable<AnimationAction>;
};
export type Backend = {
    /**
     * Called before each draw, so it must be quick for a known material.
     */
    patch: (material: Material) => void;
    /**
     * Called before and after each draw.
     */
    select?: (renderer: any, texture: DataTexture | null) => void;
    reader: import("./three_lights.js").Reader;
};
/** @import { AnimationAction, BufferAttribute, InterleavedBufferAttribute, Material, Mesh, Object3D, SkinnedMesh } from "three" */
/** @import { AttachOptions } from "./attachment.js" */
/** @import { Bake, Surface } from "./bake.js" */
/** @import { MeshData, Shading } from "./engine.js" */
/**
 * @typedef {AttachOptions & {actions?: Iterable<AnimationAction>}} ThreeOptions
 * `actions` are needed only for clips that were baked with --clip. The list is read each frame.
 */
/**
 * What differs between the renderers.
 * @typedef {object} Backend
 * @property {(material: Material) => void} patch Called before each draw, so it must be quick for a known material.
 * @property {(renderer: any, texture: DataTexture | null) => void} [select] Called before and after each draw.
 * @property {import("./three_lights.js").Reader} reader
 */
/** In vertices, each of which has three texels. */
export declare const TEXTURE_WIDTH = 512;
export type ShadedMesh = {
    texture: DataTexture;
    geometry: object;
    before: (renderer: any) => void;
    after: (renderer: any) => void;
};
/** Null for a mesh that is not attached, which may share its material with one that is. @param {any} mesh */
export declare function textureOf(mesh: any): DataTexture | null;
/**
 * Replaces a method by `wrap(method)`, unless that is done. Others assign to the same methods at any time, so it is
 * called again for each frame. Their code may call an earlier wrapper, so running two must do no harm.
 * @param {any} object @param {string} method @param {(own: any, object: any) => Function} wrap
 * @returns {boolean} Whether it was replaced.
 */
export declare function ensureWrapped(object: any, method: string, wrap: (own: any, object: any) => Function): boolean;
/** @param {Object3D} root @param {Bake} bake @param {ThreeOptions} options @param {Backend} backend */
export declare function attachToObject(root: Object3D, bake: Bake, options: ThreeOptions, backend: Backend): Attachment;
