import type { Bake, Surface } from "./bake.js";
export type MeshGeometry = {
    /**
     * The name of its glTF node.
     */
    node: string;
    vertexCount: number;
    /**
     * Three for each triangle.
     */
    indices: ArrayLike<number>;
    /**
     * The sets that `--layout index` may have written.
     */
    spareUvs: ((vertex: number) => [number, number])[];
};
/**
 * Pairs surfaces with meshes that have the same triangles: by name among equals, and then in order.
 * A surface with no mesh of its name is one that the engine left out, such as a lower level of detail.
 * @param {Bake} bake @param {MeshGeometry[]} meshes Depth first.
 * @returns {{surface: Surface, mesh: number, places: Uint32Array}[]}
 */
export declare function matchSurfaces(bake: Bake, meshes: MeshGeometry[]): {
    surface: Surface;
    mesh: number;
    places: Uint32Array;
}[];
