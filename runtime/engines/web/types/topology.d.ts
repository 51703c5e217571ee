/**
 * The vertices that a mesh's triangles use, ascending, and the checksum of docs/gloam-file.md.
 * @param {ArrayLike<number>} indices Three for each triangle.
 * @returns {{used: number[], checksum: number}}
 */
export declare function topologyOf(indices: ArrayLike<number>): {
    used: number[];
    checksum: number;
};
/** The indices of a mesh that has none. @param {number} length */
export declare function consecutive(length: number): Uint32Array<ArrayBuffer>;
