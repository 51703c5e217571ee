export type Surface = {
    node: string;
    mesh: string;
    primitive: number;
    firstVertex: number;
    vertexCount: number;
    checksum: number;
    /**
     * Empty if all vertices are used.
     */
    used: number[];
    targets: number[];
};
export type Expression = {
    name: string;
    targets: number[];
    weights: number[];
};
export type PlayingClip = {
    name: string;
    seconds: number;
    factor?: number;
};
export type Pose = {
    /**
     * By the name of a target or a VRM
     * expression, where the others keep the file's defaults; or one for each of `targets`.
     */
    weights?: Record<string, number> | ArrayLike<number>;
    /**
     * Local transforms, as four
     * columns of three: by name, where the others are at rest; or twelve numbers for each of `joints`.
     */
    joints?: Record<string, ArrayLike<number>> | ArrayLike<number>;
    /**
     * Baked clips that are playing. The factor is 1 by default.
     */
    clips?: PlayingClip[];
};
export declare class Bake {
    #private;
    /** @readonly */
    readonly vertexCount: number;
    /** @readonly */
    readonly targets: string[];
    /** The joints that have corrections. @readonly */
    readonly joints: string[];
    /** The clips that were baked with --clip. @readonly */
    readonly clips: string[];
    /** @readonly @type {Surface[]} */
    readonly surfaces: Surface[];
    /** @readonly @type {Expression[]} */
    readonly expressions: Expression[];
    /** @readonly */
    readonly defaultWeights: Float32Array<ArrayBuffer>;
    /** Twelve numbers for each of `joints`. @readonly */
    readonly restTransforms: Float32Array<ArrayBuffer>;
    /**
     * Use {@link openBake}.
     * @param {WebAssembly.Instance} instance
     * @param {Uint8Array} bytes A .gloam file.
     */
    constructor(instance: WebAssembly.Instance, bytes: Uint8Array);
    /**
     * The occlusion of each vertex, from 0 (enclosed) to 1 (open sky), in the order of `gloam values`.
     * @param {Pose} [pose]
     * @param {Float32Array} [values] Where to write them, to spare an allocation.
     * @returns {Float32Array}
     */
    evaluate({ weights, joints, clips }?: Pose, values?: Float32Array): Float32Array;
}
/**
 * Opens a .gloam file, or a baked .glb or .vrm. It throws if the bytes are damaged or hold no bake.
 * @param {ArrayBuffer | ArrayBufferView} data
 * @returns {Promise<Bake>}
 */
export declare function openBake(data: ArrayBuffer | ArrayBufferView): Promise<Bake>;
