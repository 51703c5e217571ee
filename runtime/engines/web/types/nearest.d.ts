import type { Bake, RestVertices, Surface } from "./bake.js";
import type { PlacedVertices } from "./rest_pose.js";
export declare class VertexFinder {
    #private;
    /** @param {Bake} bake @param {RestVertices} vertices */
    constructor({ surfaces, vertexCount }: Bake, vertices: RestVertices);
    /** Whether each used vertex of a mesh is where its place in the bake is, and faces that way.
     * @param {PlacedVertices} mesh @param {Uint32Array} used @param {Uint32Array} places */
    agrees(mesh: PlacedVertices, used: Uint32Array, places: Uint32Array): boolean;
    /**
     * Each used vertex's place in the bake, and the surfaces that the mesh is made of. Nothing, if one has no place.
     * @param {PlacedVertices} mesh @param {Uint32Array} used @param {(surface: Surface) => boolean} isLikely
     */
    find(mesh: PlacedVertices, used: Uint32Array, isLikely: (surface: Surface) => boolean): {
        places: Uint32Array<ArrayBuffer>;
        surfaces: Surface[];
    } | undefined;
}
