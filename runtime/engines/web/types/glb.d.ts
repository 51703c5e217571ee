export type Column = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;
/** About what an open bake takes for a surface or one of its targets, for a vertex, and for a delta. */
export declare const [RECORD_BYTES, VERTEX_BYTES, DELTA_BYTES]: [number, number, number];
/** The member of GLOAM_occlusion on any glTF object. @param {any} object */
export declare const recordOf: (object: any) => any;
/** The attribute that holds the occlusion. @param {any} json */
export declare function occlusionSemantic(json: any): string;
/** The accessor and the component of the occlusion, among the attributes of a primitive or a target.
 * @param {any} json @param {any} attributes @returns {[number, number] | undefined} */
export declare function findValues(json: any, attributes: any): [number, number] | undefined;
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
    /** A buffer view, padded with zeros. It may be a view of the file. @param {number} index @returns {Uint32Array} */
    words(index: number): Uint32Array;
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
