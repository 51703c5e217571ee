import { Bake } from "./bake.js";
export type LoadedGltf = {
    parser: {
        json: any;
        getDependency(type: string, index: number): Promise<any>;
    };
};
export type BakeSource = string | URL | Request | Response | Blob | ArrayBuffer | ArrayBufferView | LoadedGltf | Bake;
/**
 * Opens a .gloam file, or a baked .glb or .vrm. It throws if that is damaged or holds no bake.
 * @param {BakeSource | PromiseLike<BakeSource>} source A URL, a Response, a Blob, the bytes, or what GLTFLoader loaded.
 * @returns {Promise<Bake>}
 */
export declare function openBake(source: BakeSource | PromiseLike<BakeSource>): Promise<Bake>;
