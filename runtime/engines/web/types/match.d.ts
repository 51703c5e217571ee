import type { Bake, Surface } from "./bake.js";
import type { Engine, MeshData } from "./engine.js";
export type Match = {
    /**
     * Several, if a tool has merged them.
     */
    surfaces: Surface[];
    /**
     * For each of the mesh's vertices, its place among the bake's values.
     */
    places: Uint32Array;
    /**
     * Another mesh has the surface too, and gives its weights.
     */
    isCopy?: boolean;
};
/**
 * Among surfaces with the same triangles, a mesh takes the one of its name, and else the next in order.
 * @param {Bake} bake @param {Engine} engine @param {MeshData[]} meshes Depth first.
 * @param {Map<Surface, MeshData>} holders The surfaces that other meshes have already. It gains the new ones.
 * @returns {Map<MeshData, Match>}
 */
export declare function matchMeshes(bake: Bake, engine: Engine, meshes: MeshData[], holders: Map<Surface, MeshData>): Map<MeshData, Match>;
/** Why a surface has no mesh, and the cure. @param {Bake} bake @param {Surface} surface */
export declare function describeMisfit(bake: Bake, { node, mesh, primitive }: Surface): string;
