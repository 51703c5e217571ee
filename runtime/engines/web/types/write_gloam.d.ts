import type { Expression, Surface } from "./bake.js";
export type Numbers = ArrayLike<number>;
export type Scaled = {
    numbers: Numbers;
    scale: number;
};
export type TargetData = {
    name: string;
    weight: number;
    vertices: number[];
    deltas: number[];
};
export type BakeData = {
    rest: number[];
    surfaces: Surface[];
    targets: TargetData[];
    expressions: Expression[];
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
