import type { Surface } from "./bake.js";
import type { Glb } from "./glb.js";
import type { BakeData } from "./write_gloam.js";
/**
 * @param {Glb} glb @param {any} record @param {Surface[]} surfaces @param {string[]} targetNames
 * @returns {Pick<BakeData, "joints" | "clips" | "patches" | "networks">}
 */
export declare function readCorrections(glb: Glb, record: any, surfaces: Surface[], targetNames: string[]): Pick<BakeData, "joints" | "clips" | "patches" | "networks">;
