import type { Expression, SceneNode, Surface } from "./bake.js";
import type { Numbers, Piece } from "./gloam_file.js";
export type Scaled = {
    numbers: Numbers;
    scale: number;
};
export type TargetData = {
    name: string;
    weight: number;
    pieces: Piece[];
};
export type ExpressionData = Expression & {
    binary: boolean;
    blockedBy: number[];
    blendedBy: number[];
};
export type BakeData = {
    vertexCount: number;
    rest: Piece[];
    surfaces: Surface[];
    targets: TargetData[];
    expressions: ExpressionData[];
    nodes: SceneNode[];
    joints: {
        name: string;
        rest: number[];
        inverseRest: number[];
        low: number[];
        high: number[];
    }[];
    clips: {
        name: string;
        times: Numbers;
        vertices: Numbers;
        ends: Numbers;
        keys: Scaled;
    }[];
    patches: {
        vertices: Numbers;
        targets: Numbers;
        onsets: Numbers;
        matrices: Scaled[];
        floor: number;
        noise: number;
    }[];
    networks: {
        vertices: Numbers;
        targets: Numbers;
        jointInputs: Numbers;
        layers: Scaled[];
        output: Scaled;
    }[];
};
/** @param {BakeData} bake @returns {Uint8Array} */
export declare function writeGloam(bake: BakeData): Uint8Array;
