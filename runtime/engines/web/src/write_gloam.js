// Lays a bake out as a .gloam file, as docs/gloam-file.md specifies it.

/** @import { Expression, Surface } from "./bake.js" */

/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{numbers: Numbers, scale: number}} Scaled */
/** @typedef {{name: string, weight: number, vertices: number[], deltas: number[]}} TargetData */

/**
 * @typedef {object} BakeData
 * @property {number[]} rest
 * @property {Surface[]} surfaces
 * @property {TargetData[]} targets
 * @property {Expression[]} expressions
 * @property {{name: string, rest: number[], inverseRest: number[], low: number[], high: number[]}[]} joints
 * @property {{name: string, times: Numbers, vertices: Numbers, ends: Numbers, keys: Scaled}[]} clips
 * @property {{vertices: Numbers, targets: Numbers, onsets: Numbers, matrices: Scaled[], floor: number,
 *   noise: number}[]} patches
 * @property {{vertices: Numbers, targets: Numbers, jointInputs: Numbers, layers: Scaled[],
 *   output: Scaled}[]} networks
 */

const MAGIC = 0x4d4f4c47;
const HEADER_WORDS = 21;
const REST_SCALE = 2 ** -14;
/** A run of deltas goes on through this many zeros, which cost less than starting another. */
const LONGEST_GAP = 24;

/** @param {number} value */
const floatBits = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];

/** @param {TargetData} target */
function runsOf({ vertices, deltas }) {
  const scale = deltas.reduce((largest, delta) => Math.max(largest, Math.abs(delta)), 0) / 32767;
  /** @type {number[][]} */
  const runs = [];
  /** @type {number[]} */
  const numbers = [];
  vertices.forEach((vertex, entry) => {
    if (entry === 0 || vertex - vertices[entry - 1] - 1 > LONGEST_GAP) runs.push([vertex, 0]);
    const run = runs[runs.length - 1];
    for (; run[0] + run[1] <= vertex; ++run[1]) numbers.push(0);
    numbers[numbers.length - 1] = Math.round(deltas[entry] / scale);
  });
  return { runs, deltas: { numbers, scale } };
}

/** @param {BakeData} bake @returns {Uint8Array} */
export function writeGloam(bake) {
  /** @type {[number, ArrayBufferView][]} */
  const pieces = [];
  let size = 4 * HEADER_WORDS;
  // Each of these appends an array, and returns the words that refer to it.
  /** @param {ArrayBufferView & {length: number}} items @param {number} [count] */
  const array = (items, count = items.length) => {
    const offset = size;
    pieces.push([offset, items]);
    size += 4 * Math.ceil(items.byteLength / 4);
    return [offset, count];
  };
  /** @param {Numbers} numbers */
  const words = (numbers) => array(new Uint32Array(numbers));
  /** @param {Numbers} numbers */
  const floats = (numbers) => array(new Float32Array(numbers));
  /** @param {Scaled} scaled @param {new (numbers: Numbers) => ArrayBufferView & {length: number}} [Type] */
  const scaled = ({ numbers, scale }, Type = Int16Array) => [array(new Type(numbers)), floatBits(scale)].flat();
  /** @param {string} text */
  const name = (text) => array(new TextEncoder().encode(`${text}\0`));
  /** @template T @param {T[]} items @param {(item: T) => (number | number[])[]} record */
  const table = (items, record) => array(new Uint32Array(items.flatMap((item) => record(item).flat())), items.length);

  const header = [
    scaled({ numbers: bake.rest.map((value) => Math.round(value / REST_SCALE)), scale: REST_SCALE }),
    table(bake.surfaces, (one) => [name(one.node), name(one.mesh), one.primitive, one.firstVertex, one.vertexCount,
      one.checksum, words(one.used), words(one.targets)]),
    table(bake.targets, (one) => {
      const { runs, deltas } = runsOf(one);
      return [name(one.name), floatBits(one.weight), table(runs, (run) => run), scaled(deltas)];
    }),
    table(bake.joints, (one) => [name(one.name), [one.rest, one.inverseRest, one.low, one.high].flat().map(floatBits)]),
    table(bake.clips, (one) => [name(one.name), floats(one.times), words(one.vertices), words(one.ends),
      scaled(one.keys, Uint32Array)]),
    table(bake.patches, (one) => [words(one.vertices), words(one.targets), floats(one.onsets),
      one.matrices.flatMap((matrix) => scaled(matrix)), floatBits(one.floor), floatBits(one.noise)]),
    table(bake.networks, (one) => [words(one.vertices), words(one.targets), words(one.jointInputs),
      table(one.layers, (layer) => scaled(layer)), scaled(one.output, Int8Array)]),
    table(bake.expressions, (one) => [name(one.name), words(one.targets), floats(one.weights)]),
  ].flat();

  const file = new Uint32Array(size / 4);
  const bytes = new Uint8Array(file.buffer);
  file.set([MAGIC, 1, size, 0, ...header]);
  for (const [offset, items] of pieces) bytes.set(new Uint8Array(items.buffer, items.byteOffset, items.byteLength), offset);
  file[3] = file.subarray(4).reduce((checksum, word) => {
    const hash = Math.imul(checksum ^ word, 16777619);
    return (hash << 13) | (hash >>> 19);
  }, 2166136261);
  return bytes;
}
