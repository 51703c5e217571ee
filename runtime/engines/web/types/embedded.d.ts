import type { Glb } from "./glb.js";
/** The whole .gloam file. Nothing, if the meshes are no longer those that were baked. @param {Glb} glb */
export declare function completeEmbedded(glb: Glb): Uint8Array<ArrayBuffer> | undefined;
