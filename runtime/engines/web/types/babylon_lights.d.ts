import type { Mesh, Scene } from "@babylonjs/core";
import type { Bake } from "./bake.js";
import type { LightSum } from "./lights.js";
/** @param {LightSum} sum @param {Bake} bake @param {Scene} scene @param {Mesh[]} meshes */
export declare function addBabylonLights(sum: LightSum, bake: Bake, scene: Scene, meshes: Mesh[]): void;
