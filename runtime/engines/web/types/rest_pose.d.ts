import type { SceneNode } from "./bake.js";
import type { Engine, MeshData } from "./engine.js";
export type PlacedVertices = {
    positions: Float64Array;
    normals: Float32Array | undefined;
};
/**
 * @param {Engine} engine @param {SceneNode[]} nodes The file's. Bones take their transforms, so they may be posed.
 * @returns {(mesh: MeshData) => PlacedVertices} In the space of the engine's root.
 */
export declare function restPose(engine: Engine, nodes: SceneNode[]): (mesh: MeshData) => PlacedVertices;
