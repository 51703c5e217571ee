import type { Bake } from "./bake.js";
import type { Engine } from "./engine.js";
/** @param {Bake} bake @param {Engine} engine @returns {any[]} A node for each of the bake's joints. */
export declare function findJoints(bake: Bake, engine: Engine): any[];
