/**
 * The vertices that a mesh's triangles use, ascending, and the checksum of docs/gloam-file.md.
 * @param {ArrayLike<number>} indices Three for each triangle.
 * @param {number} vertexCount Above every index.
 * @returns {{used: Uint32Array, checksum: number}}
 */
export declare function topologyOf(indices: ArrayLike<number>, vertexCount: number): {
    used: Uint32Array;
    checksum: number;
};
/** The indices of a mesh that has none. @param {number} length */
export declare function consecutive(length: number): Uint32Array<ArrayBuffer>;
