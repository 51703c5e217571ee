import type { Attachment } from "./attachment.js";
import type { PlayingClip, Surface } from "./bake.js";
import type { LightSum } from "./lights.js";
export type MeshData = {
    node: any;
    /**
     * Meshes that share their vertices have the same one.
     */
    geometry: object;
    /**
     * False once the geometry or the morph targets were replaced.
     */
    isCurrent: () => boolean;
    /**
     * Whether it may be a primitive of the glTF node of that name.
     */
    hasName: (name: string) => boolean;
    vertexCount: number;
    /**
     * Three for each triangle.
     */
    indices: () => ArrayLike<number>;
    /**
     * By glTF's name, vertex after vertex.
     */
    attribute: (semantic: string) => ArrayLike<number> | undefined;
    /**
     * With 4 x 4 matrices.
     */
    skin: () => {
        bones: any[];
        inverseBinds: ArrayLike<number>[];
    } | undefined;
};
export type Shading = {
    /**
     * For each vertex, the shares that are lost: of the indirect light's red, green and
     * blue, and of the direct light. So zeros change nothing.
     */
    darkness: Float32Array;
    /**
     * For each vertex, its tilt in world space, and 1 - occlusion.
     */
    tilts: Float32Array;
    /**
     * For each vertex: the value at which it shows its material's occlusion map unchanged;
     * how much of the map's detail indirect and direct light get; and 1 if the map is the bake's, and so not the engine's to apply.
     */
    details: Float32Array;
    /**
     * From one vertex to the next, in all three.
     */
    stride: number;
    upload: () => void;
    /**
     * Follows a change of material.
     */
    refresh: () => void;
    release: () => void;
};
export type Engine = {
    root: any;
    children: (node: any) => readonly any[];
    /**
     * {@link SAME_NAME} if a node has that name in the file, less
     * if it may have been renamed from it, and else 0.
     */
    nameScore: (node: any, name: string) => number;
    isBone: (node: any) => boolean;
    isMesh: (node: any) => boolean;
    /**
     * Of a mesh: it is visible, has a scale, and is not clear.
     */
    isShown: (node: any) => boolean;
    /**
     * A mesh's `gloam_strength`, or that of the nearest ancestor that has one.
     */
    strength: (node: any) => unknown;
    /**
     * 4 x 4, valid until the next call.
     */
    localMatrix: (node: any) => ArrayLike<number>;
    /**
     * Likewise.
     */
    worldMatrix: (node: any) => ArrayLike<number>;
    /**
     * Those of the scene, as they reach these meshes.
     */
    addLights: (sum: LightSum, meshes: any[]) => void;
    /**
     * The node that moves the skin in this joint's place.
     */
    driverOf: (node: any, name: string) => any;
    meshData: (node: any) => MeshData;
    /**
     * Its result puts in the
     * mesh's morph weights with {@link keepLarger}.
     */
    weightReader: (node: any, surface: Surface) => (weights: Float32Array) => void;
    shade: (node: any, attachment: Attachment) => Shading;
    /**
     * Arranges for an update before each frame
     * is drawn, and returns the function that ends that. `scan` only looks for new meshes.
     */
    follow: (attachment: Attachment, scan: () => void) => () => void;
    clips: () => PlayingClip[];
};
/** @import { Attachment } from "./attachment.js" */
/** @import { PlayingClip, Surface } from "./bake.js" */
/** @import { LightSum } from "./lights.js" */
/**
 * A mesh with the geometry that it has now.
 * @typedef {object} MeshData
 * @property {any} node
 * @property {object} geometry Meshes that share their vertices have the same one.
 * @property {() => boolean} isCurrent False once the geometry or the morph targets were replaced.
 * @property {(name: string) => boolean} hasName Whether it may be a primitive of the glTF node of that name.
 * @property {number} vertexCount
 * @property {() => ArrayLike<number>} indices Three for each triangle.
 * @property {(semantic: string) => ArrayLike<number> | undefined} attribute By glTF's name, vertex after vertex.
 * @property {() => {bones: any[], inverseBinds: ArrayLike<number>[]} | undefined} skin With 4 x 4 matrices.
 */
/**
 * Draws one mesh with occlusion.
 * @typedef {object} Shading
 * @property {Float32Array} darkness For each vertex, the shares that are lost: of the indirect light's red, green and
 *   blue, and of the direct light. So zeros change nothing.
 * @property {Float32Array} tilts For each vertex, its tilt in world space, and 1 - occlusion.
 * @property {Float32Array} details For each vertex: the value at which it shows its material's occlusion map unchanged;
 *   how much of the map's detail indirect and direct light get; and 1 if the map is the bake's, and so not the engine's to apply.
 * @property {number} stride From one vertex to the next, in all three.
 * @property {() => void} upload
 * @property {() => void} refresh Follows a change of material.
 * @property {() => void} release
 */
/**
 * A character in one engine.
 * @typedef {object} Engine
 * @property {any} root
 * @property {(node: any) => readonly any[]} children
 * @property {(node: any, name: string) => number} nameScore {@link SAME_NAME} if a node has that name in the file, less
 *   if it may have been renamed from it, and else 0.
 * @property {(node: any) => boolean} isBone
 * @property {(node: any) => boolean} isMesh
 * @property {(node: any) => boolean} isShown Of a mesh: it is visible, has a scale, and is not clear.
 * @property {(node: any) => unknown} strength A mesh's `gloam_strength`, or that of the nearest ancestor that has one.
 * @property {(node: any) => ArrayLike<number>} localMatrix 4 x 4, valid until the next call.
 * @property {(node: any) => ArrayLike<number>} worldMatrix Likewise.
 * @property {(sum: LightSum, meshes: any[]) => void} addLights Those of the scene, as they reach these meshes.
 * @property {(node: any, name: string) => any} driverOf The node that moves the skin in this joint's place.
 * @property {(node: any) => MeshData} meshData
 * @property {(node: any, surface: Surface) => (weights: Float32Array) => void} weightReader Its result puts in the
 *   mesh's morph weights with {@link keepLarger}.
 * @property {(node: any, attachment: Attachment) => Shading} shade
 * @property {(attachment: Attachment, scan: () => void) => () => void} follow Arranges for an update before each frame
 *   is drawn, and returns the function that ends that. `scan` only looks for new meshes.
 * @property {() => PlayingClip[]} clips
 */
export declare const SAME_NAME = 3;
/** A material that is less opaque is hidden. */
export declare const LEAST_SHOWN_OPACITY = 0.01;
/** Where meshes give a target different weights, the largest counts.
 * @param {Float32Array} weights @param {number} target @param {number | undefined} weight */
export declare function keepLarger(weights: Float32Array, target: number, weight?: number | undefined): void;
/** The root and all under it, depth first. @param {Engine} engine @returns {any[]} */
export declare function descendants({ root, children }: Engine): any[];
/** For what goes wrong while a frame is drawn, where an exception would stop the whole scene. @param {string} text */
export declare function warn(text: string): void;
