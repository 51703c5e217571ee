import type { Bake, PlayingClip, Surface } from "./bake.js";
import type { MeshGeometry } from "./match.js";
export type Strengths = {
    /**
     * How much the occlusion darkens indirect light, from 0 to 1. The default is 1.
     */
    indirect?: number;
    /**
     * Likewise for direct light. The default is 0. Without shadows, a mouth needs about 0.7.
     */
    direct?: number;
};
export type BoundMesh = {
    /**
     * For each vertex, the shares of indirect and direct light that are lost.
     */
    darkness: Float32Array;
    upload: () => void;
    /**
     * Puts in the mesh's morph weights with {@link keepLarger}.
     */
    addWeights: (weights: Float32Array) => void;
    /**
     * Follows a change of material. False if the geometry was replaced.
     */
    refresh: () => boolean;
    release: () => void;
};
export type EngineCharacter = {
    /**
     * Depth first.
     */
    meshes: () => (MeshGeometry & {
        bind: (surface: Surface) => BoundMesh;
    })[];
    /**
     *   A function that writes the twelve numbers of that joint, if there is one.
     */
    joint: (name: string) => ((transforms: Float32Array, first: number) => void) | undefined;
    clips: () => PlayingClip[];
};
/** @import { Bake, PlayingClip, Surface } from "./bake.js" */
/** @import { MeshGeometry } from "./match.js" */
/**
 * @typedef {object} Strengths
 * @property {number} [indirect] How much the occlusion darkens indirect light, from 0 to 1. The default is 1.
 * @property {number} [direct] Likewise for direct light. The default is 0. Without shadows, a mouth needs about 0.7.
 */
/**
 * A mesh that has been given the attribute and the shader code.
 * @typedef {object} BoundMesh
 * @property {Float32Array} darkness For each vertex, the shares of indirect and direct light that are lost.
 * @property {() => void} upload
 * @property {(weights: Float32Array) => void} addWeights Puts in the mesh's morph weights with {@link keepLarger}.
 * @property {() => boolean} refresh Follows a change of material. False if the geometry was replaced.
 * @property {() => void} release
 */
/**
 * A character in one engine.
 * @typedef {object} EngineCharacter
 * @property {() => (MeshGeometry & {bind: (surface: Surface) => BoundMesh})[]} meshes Depth first.
 * @property {(name: string) => ((transforms: Float32Array, first: number) => void) | undefined} joint
 *   A function that writes the twelve numbers of that joint, if there is one.
 * @property {() => PlayingClip[]} clips
 */
/** Where meshes give a target different weights, the largest counts.
 * @param {Float32Array} weights @param {number} target @param {number} weight */
export declare function keepLarger(weights: Float32Array, target: number, weight: number): void;
/** Copies a 4 x 4 matrix without its last row.
 * @param {ArrayLike<number>} matrix @param {Float32Array} transforms @param {number} first */
export declare function copyAffine(matrix: ArrayLike<number>, transforms: Float32Array, first: number): void;
export declare class Attachment {
    #private;
    indirect: number;
    direct: number;
    /** Use an engine's `attach`. @param {Bake} bake @param {EngineCharacter} character @param {Strengths} strengths */
    constructor(bake: Bake, character: EngineCharacter, { indirect, direct }: Strengths);
    /**
     * Call it each frame, after the animation and before the drawing.
     * @returns {boolean} Whether anything had moved. If not, it did no more than look.
     */
    update(): boolean;
    /** The character looks as it did before. */
    detach(): void;
}
