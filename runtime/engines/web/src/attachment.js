// What the engines share: follow a character's pose, evaluate the bake, and hand each mesh its values.
import { matchSurfaces } from "./match.js";

/** @import { Bake, PlayingClip, Surface } from "./bake.js" */
/** @import { MeshGeometry } from "./match.js" */

/**
 * @typedef {object} Strengths
 * @property {number} [indirect] How much the occlusion darkens indirect light, from 0 to 1. The default is 1.
 * @property {number} [direct] Likewise for direct light. The default is 0. Without shadows, a mouth needs about 0.7.
 */

/**
 * A mesh that has been given the attribute and the shader code.
 * @typedef {object} BoundMesh
 * @property {Float32Array} darkness For each vertex, the shares of indirect and direct light that are lost.
 * @property {() => void} upload
 * @property {(weights: Float32Array) => void} addWeights Puts in the mesh's morph weights with {@link keepLarger}.
 * @property {() => boolean} refresh Follows a change of material. False if the geometry was replaced.
 * @property {() => void} release
 */

/**
 * A character in one engine.
 * @typedef {object} EngineCharacter
 * @property {() => (MeshGeometry & {bind: (surface: Surface) => BoundMesh})[]} meshes Depth first.
 * @property {(name: string) => ((transforms: Float32Array, first: number) => void) | undefined} joint
 *   A function that writes the twelve numbers of that joint, if there is one.
 * @property {() => PlayingClip[]} clips
 */

/** Where meshes give a target different weights, the largest counts.
 * @param {Float32Array} weights @param {number} target @param {number} weight */
export function keepLarger(weights, target, weight) {
  if (Math.abs(weight) > Math.abs(weights[target])) weights[target] = weight;
}

/** Copies a 4 x 4 matrix without its last row.
 * @param {ArrayLike<number>} matrix @param {Float32Array} transforms @param {number} first */
export function copyAffine(matrix, transforms, first) {
  for (let entry = 0; entry < 12; ++entry) transforms[first + entry] = matrix[entry + Math.floor(entry / 3)];
}

export class Attachment {
  #bake;
  #character;
  #joints;
  #values;
  /** The weights, and then the joints' transforms: as they are, and as they were last evaluated. */
  #inputs;
  #lastInputs;
  #lastSettings = "";
  /** @type {{mesh: BoundMesh, places: Uint32Array}[]} */
  #bound = [];

  /** Use an engine's `attach`. @param {Bake} bake @param {EngineCharacter} character @param {Strengths} strengths */
  constructor(bake, character, { indirect = 1, direct = 0 }) {
    this.indirect = indirect;
    this.direct = direct;
    this.#bake = bake;
    this.#character = character;
    this.#values = new Float32Array(bake.vertexCount);
    this.#inputs = new Float32Array(bake.targets.length + 12 * bake.joints.length);
    this.#lastInputs = this.#inputs.slice();
    this.#joints = bake.joints.map((name) => {
      const joint = name === "" ? undefined : character.joint(name);
      if (!joint) throw new Error(`the bake does not fit the model: it has no joint called '${name}'`);
      return joint;
    });
    this.#bind();
    this.update();
  }

  /**
   * Call it each frame, after the animation and before the drawing.
   * @returns {boolean} Whether anything had moved. If not, it did no more than look.
   */
  update() {
    if (!this.#bound.every(({ mesh }) => mesh.refresh())) this.#bind();
    const weights = this.#inputs.subarray(0, this.#bake.targets.length).fill(0);
    const joints = this.#inputs.subarray(weights.length);
    for (const { mesh } of this.#bound) mesh.addWeights(weights);
    this.#joints.forEach((write, index) => write(joints, 12 * index));
    const clips = this.#bake.clips.length === 0 ? [] : this.#character.clips().filter(({ name }) => this.#bake.clips.includes(name));
    const { indirect, direct } = this;
    const settings = JSON.stringify([indirect, direct, clips]);
    if (settings === this.#lastSettings && this.#inputs.every((input, index) => input === this.#lastInputs[index])) return false;
    this.#lastSettings = settings;
    this.#lastInputs.set(this.#inputs);

    const values = this.#bake.evaluate({ weights, joints, clips }, this.#values);
    for (const { mesh: { darkness, upload }, places } of this.#bound) {
      for (let vertex = 0; vertex < places.length; ++vertex) {
        const lost = 1 - values[places[vertex]];
        darkness[2 * vertex] = indirect * lost;
        darkness[2 * vertex + 1] = direct * lost;
      }
      upload();
    }
    return true;
  }

  /** The character looks as it did before. */
  detach() {
    for (const { mesh } of this.#bound.splice(0)) mesh.release();
  }

  #bind() {
    this.detach();
    const meshes = this.#character.meshes();
    this.#bound = matchSurfaces(this.#bake, meshes)
      .map(({ surface, mesh, places }) => ({ mesh: meshes[mesh].bind(surface), places }));
    this.#lastSettings = "";
  }
}
