// A bake, evaluated by the C evaluator compiled to WebAssembly.
import { findSection, SIZE_WORD } from "./gloam_file.js";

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
export const LIGHT_FLOATS = 8;
const TERMS = 16;
const PAGE_BYTES = 65536;
const MAX_PLAYING_CLIPS = 256;

const DAMAGED = "this .gloam file is damaged; copy or export it again";

const decoder = new TextDecoder();

/** @param {object} value @returns {value is ArrayLike<any>} */
function isList(value) {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** @param {readonly string[]} names @param {string} name @param {string} what */
function indexOf(names, name, what) {
  const index = names.indexOf(name);
  if (index < 0) throw new Error(`the bake has no ${what} '${name}'`);
  return index;
}

/** @param {Float32Array | Uint8Array} to @param {ArrayLike<any>} from @param {string} what */
function copyAll(to, from, what) {
  if (from.length !== to.length) throw new Error(`${what} must be ${to.length} numbers, not ${from.length}`);
  to.set(from);
}

export class Bake {
  #c;
  #top;
  #at;
  #weights;
  #joints;
  #values;
  #hidden;
  #expressionWeights;
  #lights;
  #lit;
  /** Whether `#values` are those of the last pose. */
  #hasValues = false;

  /**
   * Use `openBake`.
   * @param {WebAssembly.Instance} instance
   * @param {Uint8Array} bytes A .gloam file.
   * @param {(StoredAttributes | undefined)[]} [stored] For the surfaces of a glTF file whose checksum is not known.
   */
  constructor(instance, bytes, stored = []) {
    const c = (this.#c = /** @type {any} */ (instance.exports));
    this.#top = Number(c.__heap_base.value);
    const [bake, result, file] = [64, 64, bytes.length].map((size) => this.#allocate(size));
    new Uint8Array(c.memory.buffer).set(bytes, file);
    const status = c.gloam_open(bake, file, bytes.length);
    if (status !== 0) throw new Error(this.#text(c.gloam_status_text(status)));
    const [, vertices, surfaces, targets, joints, clips, expressions, scratch] = this.#words(bake, 8);
    /** @template T @param {number} length @param {(index: number) => T} item */
    const list = (length, item) => Array.from({ length }, (_, index) => item(index));

    /** @readonly */
    this.vertexCount = vertices;
    /** @readonly */
    this.targets = list(targets, (index) => this.#text(c.gloam_target_name(bake, index)));
    /** The joints that have corrections. @readonly */
    this.joints = list(joints, (index) => this.#text(c.gloam_joint_name(bake, index)));
    /** The clips that were baked with --clip. @readonly */
    this.clips = list(clips, (index) => this.#text(c.gloam_clip_name(bake, index)));
    /** @readonly @type {Surface[]} */
    this.surfaces = list(surfaces, (index) => {
      c.gloam_surface_at(result, bake, index);
      const [node, mesh, primitive, firstVertex, vertexCount, checksum, usedCount, used, count, own] =
        this.#words(result, 10);
      return {
        node: this.#text(node), mesh: this.#text(mesh), primitive, firstVertex, vertexCount, checksum,
        used: used ? this.#words(used, usedCount) : [], targets: this.#words(own, count),
      };
    });
    /** @readonly @type {Expression[]} */
    this.expressions = list(expressions, (index) => {
      c.gloam_expression_at(result, bake, index);
      const [name, count, own, weights] = this.#words(result, 4);
      return { name: this.#text(name), targets: this.#words(own, count), weights: [...this.#floats(weights, count)] };
    });
    /** Those of --removable. @readonly @type {RemovablePart[]} */
    this.parts = list(c.gloam_part_count(bake), (index) => {
      c.gloam_part_at(result, bake, index);
      const [name, count, own, hidden] = this.#words(result, 4);
      return { name: this.#text(name), surfaces: this.#words(own, count), hidden: hidden !== 0 };
    });
    /** @readonly */
    this.defaultWeights = Float32Array.from(list(targets, (index) => c.gloam_default_weight(bake, index)));
    /** Twelve numbers for each of `joints`. @readonly */
    this.restTransforms = new Float32Array(12 * joints);
    for (let joint = 0; joint < joints; ++joint) this.restTransforms.set(this.#floats(c.gloam_rest_transform(bake, joint), 12), 12 * joint);

    const hidden = this.#allocate(surfaces);
    const [pose, weights, transforms, playing, work, values, expressionWeights] =
      [5, targets, 12 * joints, 3 * MAX_PLAYING_CLIPS, scratch, vertices, expressions].map((words) => this.#allocate(4 * words));
    const [lights, lit] = [2 * TERMS + 9, LIGHT_FLOATS * vertices].map((words) => this.#allocate(4 * words));
    // The memory has its final size now, so views of it stay valid.
    this.#at = { bake, pose, playing, work, values, weights, expressionWeights, lights, lit };
    new Uint32Array(c.memory.buffer, pose).set([weights, transforms, playing]);
    this.#hidden = new Uint8Array(c.memory.buffer, hidden, surfaces);
    this.#weights = this.#floats(weights, targets);
    this.#joints = this.#floats(transforms, 12 * joints);
    this.#values = this.#floats(values, vertices);
    this.#expressionWeights = this.#floats(expressionWeights, expressions);
    this.#lights = this.#floats(lights, 2 * TERMS + 9);
    this.#lit = this.#floats(lit, LIGHT_FLOATS * vertices);
    /** Whether it has directions and bounced light, as a bake of --best has. @readonly */
    this.hasLight = c.gloam_has_light(bake) !== 0;

    /** What `attach` finds joints and vertices by. It is not part of the API. @readonly */
    this.matching = {
      /** @type {SceneNode[]} */
      nodes: list(c.gloam_node_count(bake), (index) => {
        c.gloam_node_at(result, bake, index);
        const [name, parent, joint, rest] = this.#words(result, 4);
        return { name: this.#text(name), parent: parent | 0, joint: joint | 0, rest: this.#floats(rest, 12) };
      }),
      vertices: this.#restVertices(file),
      maps: this.#maps(file),
      stored,
      hasFixedShadow: list(surfaces, (index) => c.gloam_has_fixed_shadow(bake, index) !== 0),
    };
  }

  /**
   * The occlusion of each vertex, from 0 (enclosed) to 1 (open sky), in the order of `gloam values`.
   * @param {Pose} [pose]
   * @param {Float32Array} [values] Where to write them, to spare an allocation.
   * @returns {Float32Array}
   */
  evaluate(pose = {}, values = new Float32Array(this.vertexCount)) {
    this.#setPose(pose);
    this.#hasValues = true;
    this.#c.gloam_evaluate(this.#at.bake, this.#at.pose, this.#at.work, this.#at.values);
    copyAll(values, this.#values, "values");
    return values;
  }

  /**
   * What the light does to each vertex.
   * @param {SceneLight} [lights]
   * @param {Pose} [pose] By default the last one. Giving it here is quicker than calling `evaluate` first.
   * @returns {Float32Array} Eight numbers a vertex, as gloam_vertex_light has them. The next call overwrites them.
   */
  evaluateLight({ sky, direct, toWorld } = {}, pose = undefined) {
    if (pose) this.#setPose(pose);
    const lights = this.#lights.fill(0);
    if (sky) copyAll(lights.subarray(0, TERMS), sky, "sky");
    if (direct) copyAll(lights.subarray(TERMS, 2 * TERMS), direct, "direct");
    if (toWorld) copyAll(lights.subarray(2 * TERMS), toWorld, "toWorld");
    const at = this.#at;
    this.#c.gloam_evaluate_light(at.bake, at.pose, at.lights, this.#hasValues ? at.values : 0, at.work, at.lit);
    return this.#lit;
  }

  /**
   * The harmonics of some lights.
   * @param {ArrayLike<number>} lights Four numbers each: x, y and z toward it, and its irradiance.
   * @returns {number[]}
   */
  harmonicsOf(lights) {
    const memory = this.#lights.fill(0);
    for (let first = 0; first < lights.length; first += 4) {
      for (let axis = 0; axis < 3; ++axis) memory[TERMS + axis] = lights[first + axis];
      this.#c.gloam_add_light(this.#at.lights, this.#at.lights + 4 * TERMS, lights[first + 3]);
    }
    return [...memory.subarray(0, TERMS)];
  }

  /** @param {Pose} pose */
  #setPose({ weights = {}, joints = {}, clips = [], hidden }) {
    this.#hasValues = false;
    if (isList(weights)) copyAll(this.#weights, weights, "weights");
    else this.#setNamedWeights(/** @type {Record<string, number>} */ (weights));
    if (isList(joints)) {
      copyAll(this.#joints, joints, "joints");
    } else {
      this.#joints.set(this.restTransforms);
      for (const [name, transform] of Object.entries(joints)) {
        const first = 12 * indexOf(this.joints, name, "joint");
        copyAll(this.#joints.subarray(first, first + 12), transform, `the transform of '${name}'`);
      }
    }
    if (clips.length > MAX_PLAYING_CLIPS) throw new Error(`at most ${MAX_PLAYING_CLIPS} clips can play at once`);
    const memory = new DataView(this.#c.memory.buffer);
    memory.setUint32(this.#at.pose + 12, clips.length, true);
    memory.setUint32(this.#at.pose + 16, hidden ? this.#hidden.byteOffset : 0, true);
    if (Array.isArray(hidden)) this.#hideParts(hidden);
    else if (hidden) copyAll(this.#hidden, hidden, "hidden");
    clips.forEach(({ name, seconds, factor = 1 }, index) => {
      const at = this.#at.playing + 12 * index;
      memory.setUint32(at, indexOf(this.clips, name, "baked clip"), true);
      memory.setFloat32(at + 4, seconds, true);
      memory.setFloat32(at + 8, factor, true);
    });
  }

  /** @param {string[]} names */
  #hideParts(names) {
    for (const name of names) indexOf(this.parts.map((part) => part.name), name, "removable part");
    this.#hidden.fill(0);
    for (const { name, surfaces } of this.parts) surfaces.forEach((surface) => { this.#hidden[surface] = Number(names.includes(name)); });
  }

  /** Expressions add up, and a target that is named itself overrules them. @param {Record<string, number>} named */
  #setNamedWeights(named) {
    const entries = Object.entries(named);
    this.#weights.set(this.defaultWeights);
    this.#expressionWeights.fill(0);
    for (const [name, weight] of entries.filter(([name]) => !this.targets.includes(name))) {
      const expression = indexOf(this.expressions.map((one) => one.name), name, "target");
      this.#expressionWeights[expression] = weight;
      for (const target of this.expressions[expression].targets) this.#weights[target] = 0;
    }
    this.#c.gloam_add_expressions(this.#at.bake, this.#at.expressionWeights, this.#at.weights);
    for (const [name, weight] of entries) {
      if (this.targets.includes(name)) this.#weights[this.targets.indexOf(name)] = weight;
    }
  }

  /** The words of a section that the C evaluator does not read, and the file's size. @param {number} file @param {string} name */
  #section(file, name) {
    const size = this.#words(file, SIZE_WORD + 1)[SIZE_WORD];
    return { size, words: findSection(new Uint32Array(this.#c.memory.buffer, file, size / 4), name) };
  }

  /** @param {number} file @returns {OcclusionMaps | undefined} */
  #maps(file) {
    const { size, words } = this.#section(file, "texture");
    if (!words) return undefined;
    const [sets, setCount, references, count] = words;
    if (setCount !== this.surfaces.length || count !== this.vertexCount || (sets | references) % 4 !== 0 ||
        sets + 4 * setCount > size || references + 2 * count > size) throw new Error(DAMAGED);
    const { buffer } = this.#c.memory;
    return { uvSets: new Int32Array(buffer, file + sets, setCount), references: new Uint16Array(buffer, file + references, count) };
  }

  /** The section "vertices". @param {number} file @returns {RestVertices | undefined} */
  #restVertices(file) {
    const { buffer } = this.#c.memory;
    const { size, words } = this.#section(file, "vertices");
    if (!words) return undefined;
    const [, , , positions, positionCount, , normals, normalCount] = words;
    const [x, y, z, , , positionScale, , , normalScale] = this.#floats(words.byteOffset, words.length);
    if (words.length < 9 || positionCount !== 3 * this.vertexCount || normalCount !== positionCount || positions % 4 !== 0 ||
        positions + 2 * positionCount > size || normals + normalCount > size) {
      throw new Error(DAMAGED);
    }
    return {
      centre: [x, y, z], positions: new Int16Array(buffer, file + positions, positionCount), positionScale,
      normals: new Int8Array(buffer, file + normals, normalCount), normalScale,
    };
  }

  /** @param {number} bytes */
  #allocate(bytes) {
    const start = Math.ceil(this.#top / 16) * 16;
    this.#top = start + bytes;
    const lacking = this.#top - this.#c.memory.buffer.byteLength;
    if (lacking > 0) this.#c.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return start;
  }

  /** @param {number} address @param {number} count @returns {number[]} */
  #words(address, count) {
    return [...new Uint32Array(this.#c.memory.buffer, address, count)];
  }

  /** @param {number} address @param {number} count */
  #floats(address, count) {
    return new Float32Array(this.#c.memory.buffer, address, count);
  }

  /** @param {number} address */
  #text(address) {
    const bytes = new Uint8Array(this.#c.memory.buffer, address);
    return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
  }
}
