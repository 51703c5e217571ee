export declare const IDENTITY: number[];
/** Copies a 4 x 4 matrix without its last row.
 * @template {Float32Array | number[]} T @param {ArrayLike<number>} matrix @param {T} transforms @returns {T} */
export declare function copyAffine<T extends Float32Array | number[]>(matrix: ArrayLike<number>, transforms: T, first?: number): T;
/** @param {number[]} translation @param {number[]} rotation A unit quaternion. @param {number[]} scale */
export declare function compose(translation: number[], [x, y, z, w]: number[], scale: number[]): number[];
/** @param {ArrayLike<number>} a @param {ArrayLike<number>} b */
export declare function multiply(a: ArrayLike<number>, b: ArrayLike<number>): number[];
/** @param {ArrayLike<number>} m */
export declare function invert(m: ArrayLike<number>): number[];
