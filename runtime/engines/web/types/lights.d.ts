import type { Bake } from "./bake.js";
/** @import { Bake } from "./bake.js" */
/** @param {{r: number, g: number, b: number}} color */
export declare const luminance: ({ r, g, b }: {
    r: number;
    g: number;
    b: number;
}) => number;
/** `count` directions that cover the sphere evenly, on a Fibonacci spiral. @param {number} count */
export declare const sphereDirections: (count: number) => number[][];
/** Sums lights in harmonics. Directions are in world space. */
export declare class LightSum {
    #private;
    /** @type {number[]} */
    sky: number[];
    /** @type {number[]} */
    direct: number[];
    /** @param {Bake} bake */
    constructor(bake: Bake);
    /** The share of the direct light that has no shadow map. */
    get unshadowed(): number;
    /** @param {number[]} sum `sky` or `direct`. @param {readonly number[]} terms @param {number} factor */
    add(sum: number[], terms: readonly number[], factor: number): void;
    /** @param {number[]} toward Of any length. @param {number} irradiance @param {boolean} hasShadows */
    addLamp(toward: number[], irradiance: number, hasShadows: boolean): void;
    /** A light whose irradiance is linear in the normal, from `top` toward `up` to `bottom` away from it.
     * @param {number[]} sum @param {number[]} up @param {number} top @param {number} bottom */
    addHemisphere(sum: number[], up: number[], top: number, bottom: number): void;
}
/** Specular occlusion: visibility is taken to be linear in the direction, and a rough surface sees its mean. `tilt` has
 * the tilt, and 1 - occlusion. */
export declare const REFLECTED_GLSL = "\nfloat gloamReflected(vec4 tilt, vec3 n, vec3 toEye, float roughness) {\n  vec3 reflection = reflect(-toEye, n);\n  vec3 slope = 4.0 * reflection + (6.0 * dot(n, reflection) - 20.0 / 3.0) * n;\n  return clamp(1.0 - tilt.w + (1.0 - roughness * roughness) * dot(tilt.xyz, slope), 0.0, 1.0);\n}\n";
/** Adds the detail of a bake's occlusion map to `darkness` and `tilt`, as docs/texture.md defines it. */
export declare const DETAIL_GLSL = "\nvec4 gloamDetailed(vec4 value, float texel, float reference, vec4 strength) {\n  vec4 share = min((value + 0.02) / (reference + 0.02), max(1.25 - value, 0.0) / (1.25 - reference));\n  return clamp(value + strength * (texel - reference) * share, vec4(0.0), max(value, 1.0));\n}\n\nvoid gloamAddDetail(float texel, vec4 detail, inout vec4 darkness, inout vec4 tilt) {\n  darkness = 1.0 - gloamDetailed(1.0 - darkness, texel, detail.x, detail.yyyz);\n  tilt.w = 1.0 - gloamDetailed(1.0 - tilt.wwww, texel, detail.x, detail.yyyy).x;\n}\n";
