import { Mesh, OrthographicCamera, Scene } from "three";
import type { Object3D } from "three";
import type { Bake } from "./bake.js";
import type { LightSum } from "./lights.js";
export type Reader = {
    /**
     *   Draws a row of SAMPLE_COUNT pixels, and passes them on as RGBA floats, at once or later.
     */
    draw: (renderer: any, scene: Scene, camera: OrthographicCamera, done: (pixels: ArrayLike<number>) => void) => void;
    /**
     * Whether it reads again for each rotation. WebGPURenderer does: it waits for nothing,
     * and its versions rotate an environment in different ways.
     */
    readsRotated?: boolean;
};
/** @import { Euler, Object3D, Texture } from "three" */
/** @import { Bake } from "./bake.js" */
/** @import { LightSum } from "./lights.js" */
/**
 * @typedef {object} Reader How a renderer reads an environment.
 * @property {(renderer: any, scene: Scene, camera: OrthographicCamera, done: (pixels: ArrayLike<number>) => void) => void} draw
 *   Draws a row of SAMPLE_COUNT pixels, and passes them on as RGBA floats, at once or later.
 * @property {boolean} [readsRotated] Whether it reads again for each rotation. WebGPURenderer does: it waits for nothing,
 *   and its versions rotate an environment in different ways.
 */
export declare const SAMPLE_COUNT = 1024;
/** @param {LightSum} sum @param {Bake} bake @param {Object3D} root @param {Mesh[]} meshes
 * @param {any} renderer Nothing, before the first frame. @param {Reader} reader */
export declare function addThreeLights(sum: LightSum, bake: Bake, root: Object3D, meshes: Mesh[], renderer: any, reader: Reader): void;
