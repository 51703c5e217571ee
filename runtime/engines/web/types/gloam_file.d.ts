export type Numbers = ArrayLike<number>;
export type Piece = {
    first: number;
    values: Numbers;
    elements?: Numbers;
};
/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{first: number, values: Numbers, elements?: Numbers}} Piece A surface's values: all, or those of `elements`. */
export declare const SECTIONS_MAGIC = 1413694803;
/** With the list of sections. */
export declare const HEADER_WORDS = 24;
/** Where the header has these, in words. */
export declare const [SIZE_WORD, CHECKSUM_WORD, REST_WORD, SURFACES_WORD, TARGETS_WORD]: [number, number, number, number, number];
/** @param {Uint32Array} words @param {number} [checksum] That of the words before them. */
export declare function checksumOf(words: Uint32Array, checksum?: number): number;
/** The words of a section, if the file has it. @param {Uint32Array} file @param {string} name */
export declare function findSection(file: Uint32Array, name: string): Uint32Array<ArrayBufferLike> | undefined;
/** @param {Piece[]} rest @param {number} vertexCount */
export declare function restOf(rest: Piece[], vertexCount: number): {
    numbers: Int16Array<ArrayBuffer>;
    scale: number;
};
/** @param {Piece[]} pieces @param {Int16Array} scratch A 0 for each vertex, as it is left. */
export declare function runsOf(pieces: Piece[], scratch: Int16Array): {
    runs: number[];
    deltas: {
        numbers: Int16Array<ArrayBuffer>;
        scale: number;
    };
};
