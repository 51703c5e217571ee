import type { Surface } from "./bake.js";
import type { Glb } from "./glb.js";
import type { BakeData } from "./write_gloam.js";
/**
 * @param {Glb} glb @param {any} record @param {Surface[]} surfaces @param {Map<string, number>} targetsByName
 * @returns {Pick<BakeData, "joints" | "clips" | "patches" | "networks">}
 */
export declare function readCorrections(glb: Glb, record: any, surfaces: Surface[], targetsByName: Map<string, number>): Pick<BakeData, "joints" | "clips" | "patches" | "networks">;
