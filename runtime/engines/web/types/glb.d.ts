export declare class Glb {
    #private;
    /** @type {any} */
    json: any;
    /** @param {Uint8Array} bytes */
    constructor(bytes: Uint8Array);
    /** Whether an accessor's numbers are in the file as they are, and not compressed. @param {number} index */
    isPlain(index: number): boolean;
    /** One component of each of an accessor's elements. @param {number} index @param {number} [component] */
    read(index: number, component?: number): Float64Array<any>;
}
