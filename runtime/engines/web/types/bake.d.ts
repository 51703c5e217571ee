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
export type RemovablePart = {
    name: string;
    surfaces: number[];
    hidden: boolean;
};
export type SceneNode = {
    name: string;
    parent: number;
    joint: number;
    rest: ArrayLike<number>;
};
export type StoredAttributes = Map<string, Float32Array>;
export type RestVertices = {
    centre: number[];
    positions: Int16Array;
    positionScale: number;
    normals: Int8Array;
    normalScale: number;
};
export type PlayingClip = {
    name: string;
    seconds: number;
    factor?: number;
};
export type Pose = {
    /**
     * By the name of a target or
     * a VRM expression, where the others keep the file's defaults; or one for each of `targets`. A weight that is
     * undefined or not finite counts as 0.
     */
    weights?: Record<string, number | undefined> | ArrayLike<number | undefined>;
    /**
     * Local transforms, as four
     * columns of three: by name, where the others are at rest; or twelve numbers for each of `joints`.
     */
    joints?: Record<string, ArrayLike<number>> | ArrayLike<number>;
    /**
     * Baked clips that are playing. The factor is 1 by default.
     */
    clips?: PlayingClip[];
    /**
     * The names of all the `parts` that are hidden; or for each of `surfaces`, 1 if
     * it is hidden. By default, the parts are as the baked file opens.
     */
    hidden?: string[] | Uint8Array;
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
    /** Those of --removable. @readonly @type {RemovablePart[]} */
    readonly parts: RemovablePart[];
    /** @readonly */
    readonly defaultWeights: Float32Array<ArrayBuffer>;
    /** Twelve numbers for each of `joints`. @readonly */
    readonly restTransforms: Float32Array<ArrayBuffer>;
    /** What `attach` finds joints and vertices by. It is not part of the API. @readonly */
    readonly matching: {
        /** @type {SceneNode[]} */
        nodes: SceneNode[];
        vertices: RestVertices | undefined;
        stored: (StoredAttributes | undefined)[];
        hasFixedShadow: boolean[];
    };
    /**
     * Use `openBake`.
     * @param {WebAssembly.Instance} instance
     * @param {Uint8Array} bytes A .gloam file.
     * @param {(StoredAttributes | undefined)[]} [stored] For the surfaces of a glTF file whose checksum is not known.
     */
    constructor(instance: WebAssembly.Instance, bytes: Uint8Array, stored?: (StoredAttributes | undefined)[]);
    /**
     * The occlusion of each vertex, from 0 (enclosed) to 1 (open sky), in the order of `gloam values`.
     * @param {Pose} [pose]
     * @param {Float32Array} [values] Where to write them, to spare an allocation.
     * @returns {Float32Array}
     */
    evaluate({ weights, joints, clips, hidden }?: Pose, values?: Float32Array): Float32Array;
}
