export type Column = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;
/** The member of GLOAM_occlusion on any glTF object. @param {any} object */
export declare const recordOf: (object: any) => any;
export declare class Glb {
    #private;
    /** @type {any} */
    json: any;
    /** @param {any} json @param {Uint8Array} binary Buffer 0, which holds all of a bake. */
    constructor(json: any, binary: Uint8Array);
    /** @param {Uint8Array} bytes A .glb file. */
    static parse(bytes: Uint8Array): Glb;
    /** Counts memory before it is taken, since a small file can describe large arrays. @param {number} bytes */
    charge(bytes: number): void;
    /** Whether an accessor's numbers are in the file as they are, and not compressed. @param {number} index */
    isPlain(index: number): boolean;
    /** One component of each of an accessor's elements. It may be a view of the file.
     * @param {number} index @param {number} [component] @returns {Column} */
    read(index: number, component?: number): Column;
    /** The same, but of a sparse accessor only the elements that it lists, if the others are 0.
     * @param {number} index @param {number} component @returns {{values: Column, elements?: Column}} */
    readNonzero(index: number, component: number): {
        values: Column;
        elements?: Column;
    };
}
