import type { StoredAttributes } from "./bake.js";
import type { Glb } from "./glb.js";
import type { BakeData } from "./write_gloam.js";
/** @param {Glb} glb @returns {BakeData & {stored: (StoredAttributes | undefined)[]}} */
export declare function readGlb(glb: Glb): BakeData & {
    stored: (StoredAttributes | undefined)[];
};
