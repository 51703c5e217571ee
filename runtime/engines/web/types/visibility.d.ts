import type { Bake, Surface } from "./bake.js";
export declare class Visibility {
    #private;
    /** For each surface, 1 if the scene hides it or lacks it. */
    hidden: Uint8Array<ArrayBuffer>;
    /** @param {Bake} bake */
    constructor(bake: Bake);
    /** @param {Iterable<{mesh: {node: any}, surfaces: Surface[]}>} meshes @param {(node: any) => boolean} isShown */
    read(meshes: Iterable<{
        mesh: {
            node: any;
        };
        surfaces: Surface[];
    }>, isShown: (node: any) => boolean): void;
}
