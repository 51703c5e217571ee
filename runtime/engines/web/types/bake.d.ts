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
export type OcclusionMaps = {
    uvSets: Int32Array;
    references: Uint16Array;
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
export type SceneLight = {
    /**
     * All ambient light.
     */
    sky?: ArrayLike<number>;
    /**
     * Suns and lamps.
     */
    direct?: ArrayLike<number>;
    /**
     * The model's x, y and z axes in the world: nine numbers.
     */
    toWorld?: ArrayLike<number>;
};
/**
 * One primitive of one node. docs/gloam-file.md defines the members.
 * @typedef {object} Surface
 * @property {string} node
 * @property {string} mesh
 * @property {number} primitive
 * @property {number} firstVertex
 * @property {number} vertexCount
 * @property {number} checksum
 * @property {number[]} used Empty if all vertices are used.
 * @property {number[]} targets
 */
/** @typedef {{name: string, targets: number[], weights: number[]}} Expression */
/** @typedef {{name: string, surfaces: number[], hidden: boolean}} RemovablePart `hidden` is how the baked file opens. */
/** @typedef {{name: string, parent: number, joint: number, rest: ArrayLike<number>}} SceneNode */
/** @typedef {Map<string, Float32Array>} StoredAttributes The first component at each vertex, by glTF's semantic. */
/** @typedef {{centre: number[], positions: Int16Array, positionScale: number, normals: Int8Array, normalScale: number}} RestVertices */
/** @typedef {{uvSets: Int32Array, references: Uint16Array}} OcclusionMaps The section "texture". */
/** @typedef {{name: string, seconds: number, factor?: number}} PlayingClip */
/**
 * @typedef {object} Pose
 * @property {Record<string, number | undefined> | ArrayLike<number | undefined>} [weights] By the name of a target or
 *   a VRM expression, where the others keep the file's defaults; or one for each of `targets`. A weight that is
 *   undefined or not finite counts as 0.
 * @property {Record<string, ArrayLike<number>> | ArrayLike<number>} [joints] Local transforms, as four
 *   columns of three: by name, where the others are at rest; or twelve numbers for each of `joints`.
 * @property {PlayingClip[]} [clips] Baked clips that are playing. The factor is 1 by default.
 * @property {string[] | Uint8Array} [hidden] The names of all the `parts` that are hidden; or for each of `surfaces`, 1 if
 *   it is hidden. By default, the parts are as the baked file opens.
 */
/**
 * Luminance in 16 spherical harmonics, in world space. Both lights are in the same units, and one that is left out
 * counts as even.
 * @typedef {object} SceneLight
 * @property {ArrayLike<number>} [sky] All ambient light.
 * @property {ArrayLike<number>} [direct] Suns and lamps.
 * @property {ArrayLike<number>} [toWorld] The model's x, y and z axes in the world: nine numbers.
 */
/** For each vertex: red, green and blue; direct; the tilt's x, y and z; the occlusion. */
export declare const LIGHT_FLOATS = 8;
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
    /** Whether it has directions and bounced light, as a bake of --best has. @readonly */
    readonly hasLight: boolean;
    /** What `attach` finds joints and vertices by. It is not part of the API. @readonly */
    readonly matching: {
        /** @type {SceneNode[]} */
        nodes: SceneNode[];
        vertices: RestVertices | undefined;
        maps: OcclusionMaps | undefined;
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
    evaluate(pose?: Pose, values?: Float32Array): Float32Array;
    /**
     * What the light does to each vertex.
     * @param {SceneLight} [lights]
     * @param {Pose} [pose] By default the last one. Giving it here is quicker than calling `evaluate` first.
     * @returns {Float32Array} Eight numbers a vertex, as gloam_vertex_light has them. The next call overwrites them.
     */
    evaluateLight({ sky, direct, toWorld }?: SceneLight, pose?: Pose): Float32Array;
    /**
     * The harmonics of some lights.
     * @param {ArrayLike<number>} lights Four numbers each: x, y and z toward it, and its irradiance.
     * @returns {number[]}
     */
    harmonicsOf(lights: ArrayLike<number>): number[];
}
