// A scene's lights as the evaluator takes them, and what a shader does with its results.

/** @import { Bake } from "./bake.js" */

/** @param {{r: number, g: number, b: number}} color */
export const luminance = ({ r, g, b }) => 0.2126 * r + 0.7152 * g + 0.0722 * b;

/** `count` directions that cover the sphere evenly, on a Fibonacci spiral. @param {number} count */
export const sphereDirections = (count) => Array.from({ length: count }, (_, index) => {
  const z = 1 - (2 * index + 1) / count;
  const [radius, angle] = [Math.sqrt(1 - z * z), Math.PI * (3 - Math.sqrt(5)) * index];
  return [radius * Math.cos(angle), radius * Math.sin(angle), z];
});

/** Sums lights in harmonics. Directions are in world space. */
export class LightSum {
  /** @type {number[]} */
  sky = Array(16).fill(0);
  /** @type {number[]} */
  direct = Array(16).fill(0);
  #shadowed = 0;
  #bake;

  /** @param {Bake} bake */
  constructor(bake) {
    this.#bake = bake;
  }

  /** The share of the direct light that has no shadow map. */
  get unshadowed() {
    return this.direct[0] > 0 ? 1 - this.#shadowed / this.direct[0] : 1;
  }

  /** @param {number[]} sum `sky` or `direct`. @param {readonly number[]} terms @param {number} factor */
  add(sum, terms, factor) {
    terms.forEach((term, index) => { sum[index] += factor * term; });
  }

  /** @param {number[]} toward Of any length. @param {number} irradiance @param {boolean} hasShadows */
  addLamp(toward, irradiance, hasShadows) {
    if (!(irradiance > 0 && irradiance < Infinity)) return;
    const terms = this.#bake.harmonicsOf([...toward, irradiance]);
    this.add(this.direct, terms, 1);
    if (hasShadows) this.#shadowed += terms[0];
  }

  /** A light whose irradiance is linear in the normal, from `top` toward `up` to `bottom` away from it.
   * @param {number[]} sum @param {number[]} up @param {number} top @param {number} bottom */
  addHemisphere(sum, up, top, bottom) {
    const [mean, ...slope] = this.#bake.harmonicsOf([...up, 1]).slice(0, 4);
    this.add(sum, [2 * (top + bottom) * mean, ...slope.map((term) => (top - bottom) * term)], 1);
  }
}

/** Specular occlusion: visibility is taken to be linear in the direction, and a rough surface sees its mean. `tilt` has
 * the tilt, and 1 - occlusion. */
export const REFLECTED_GLSL = `
float gloamReflected(vec4 tilt, vec3 n, vec3 toEye, float roughness) {
  vec3 reflection = reflect(-toEye, n);
  vec3 slope = 4.0 * reflection + (6.0 * dot(n, reflection) - 20.0 / 3.0) * n;
  return clamp(1.0 - tilt.w + (1.0 - roughness * roughness) * dot(tilt.xyz, slope), 0.0, 1.0);
}
`;

/** Adds the detail of a bake's occlusion map to `darkness` and `tilt`, as docs/texture.md defines it. */
export const DETAIL_GLSL = `
vec4 gloamDetailed(vec4 value, float texel, float reference, vec4 strength) {
  vec4 share = min((value + 0.02) / (reference + 0.02), max(1.25 - value, 0.0) / (1.25 - reference));
  return clamp(value + strength * (texel - reference) * share, vec4(0.0), max(value, 1.0));
}

void gloamAddDetail(float texel, vec4 detail, inout vec4 darkness, inout vec4 tilt) {
  darkness = 1.0 - gloamDetailed(1.0 - darkness, texel, detail.x, detail.yyyz);
  tilt.w = 1.0 - gloamDetailed(1.0 - tilt.wwww, texel, detail.x, detail.yyyy).x;
}
`;
