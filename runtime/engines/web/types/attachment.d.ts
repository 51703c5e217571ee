import { Bake } from "./bake.js";
import type { Surface } from "./bake.js";
import type { Engine, MeshData, Shading } from "./engine.js";
import type { Match } from "./match.js";
export type AttachOptions = {
    /**
     * How much the occlusion darkens indirect light, from 0 to 1. The default is 1.
     */
    indirect?: number;
    /**
     * Likewise for direct light. With a bake of --best, the default is the share of that light
     * that has no shadow map. With another it is 0, and without shadows a mouth then needs about 0.7.
     */
    direct?: number;
    /**
     * Whether it updates itself as each frame is drawn. The default is true.
     */
    autoUpdate?: boolean;
};
export type Part = {
    mesh: MeshData;
    match?: Match;
    /**
     * Of its morph weights.
     */
    readers: ((weights: Float32Array) => void)[];
    /**
     * Those that it stands for, also after it has got other geometry.
     */
    surfaces: Surface[];
    strength?: number;
    /**
     * Present while this attachment is the one that shades it.
     */
    shading?: Shading;
};
/** A bake that follows one character. */
export declare class Attachment {
    #private;
    /** Clones of the character can share it. @readonly */
    readonly bake: Bake;
    indirect: number;
    /** Undefined while it follows the lights. */
    direct: number | undefined;
    autoUpdate: boolean;
    /** Use an engine's `attach`. @param {Bake} bake @param {Engine} engine @param {AttachOptions} options */
    constructor(bake: Bake, engine: Engine, { indirect, direct, autoUpdate }: AttachOptions);
    /**
     * Reads the pose and the lights, and evaluates the bake. With `autoUpdate` off, call it each frame after the animation.
     * @returns {boolean} Whether anything had moved. If not, it did no more than look.
     */
    update(): boolean;
    /** The character looks as it did before, and all that the attachment took on the GPU is freed. */
    detach(): void;
}
