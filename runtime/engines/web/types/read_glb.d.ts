import type { BakeData } from "./write_gloam.js";
/** @param {Uint8Array} bytes @returns {BakeData} */
export declare function readGlb(bytes: Uint8Array): BakeData;
