// Lays a bake out as a .gloam file, as docs/gloam-file.md specifies it.

/** @import { Expression, SceneNode, Surface } from "./bake.js" */

/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{numbers: Numbers, scale: number}} Scaled */
/** @typedef {{first: number, values: Numbers, elements?: Numbers}} Piece A surface's values: all, or those of `elements`. */
/** @typedef {{name: string, weight: number, pieces: Piece[]}} TargetData */
/** @typedef {Expression & {binary: boolean, blockedBy: number[], blendedBy: number[]}} ExpressionData */

/**
 * @typedef {object} BakeData
 * @property {number} vertexCount
 * @property {Piece[]} rest
 * @property {Surface[]} surfaces
 * @property {TargetData[]} targets
 * @property {ExpressionData[]} expressions
 * @property {SceneNode[]} nodes
 * @property {{name: string, rest: number[], inverseRest: number[], low: number[], high: number[]}[]} joints
 * @property {{name: string, times: Numbers, vertices: Numbers, ends: Numbers, keys: Scaled}[]} clips
 * @property {{vertices: Numbers, targets: Numbers, onsets: Numbers, matrices: Scaled[], floor: number,
 *   noise: number}[]} patches
 * @property {{vertices: Numbers, targets: Numbers, jointInputs: Numbers, layers: Scaled[],
 *   output: Scaled}[]} networks
 */

const MAGIC = 0x4d4f4c47;
export const SECTIONS_MAGIC = 0x54434553;
/** With the list of sections. */
export const HEADER_WORDS = 24;
const NODE_WORDS = 28;
const REST_SCALE = 2 ** -14;
/** A run of deltas goes on through this many zeros, which cost less than starting another. */
const LONGEST_GAP = 24;

const encoder = new TextEncoder();
const oneFloat = new Float32Array(1);
const itsBits = new Uint32Array(oneFloat.buffer);

/** @param {number} value */
function floatBits(value) {
  oneFloat[0] = value;
  return itsBits[0];
}

/** @param {Numbers} values */
function largestOf(values) {
  let largest = 0;
  for (let index = 0; index < values.length; ++index) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

/** Adding to a positive number and truncating is several times faster than Math.round. @param {number} value */
const round = (value) => ((value + 32768.5) | 0) - 32768;

/** @param {BakeData} bake */
function restOf({ rest, vertexCount }) {
  const numbers = new Int16Array(vertexCount);
  for (const { first, values } of rest) {
    for (let index = 0; index < values.length; ++index) numbers[first + index] = round(values[index] / REST_SCALE);
  }
  return { numbers, scale: REST_SCALE };
}

/**
 * Quantises a surface's deltas to the end of `numbers`. It is small, so that it is compiled early.
 * @param {Piece} piece @param {number} factor @param {Int16Array} numbers All 0 from `length` on. @param {number} length
 * @param {number[]} runs Gains the first vertex and the count of each run.
 * @returns {number} The new length.
 */
function appendRuns({ first, values, elements }, factor, numbers, length, runs) {
  let start = 0;
  let end = 0;
  for (let entry = 0; entry < values.length; ++entry) {
    const value = values[entry];
    if (value === 0) continue;
    const vertex = elements === undefined ? entry : elements[entry];
    if (vertex < end) throw new RangeError("the indices of a sparse accessor do not ascend");
    if (end === 0 || vertex - end > LONGEST_GAP) {
      if (end > 0) runs.push(first + start, end - start);
      length += end - start;
      start = vertex;
    }
    numbers[length + vertex - start] = round(value * factor);
    end = vertex + 1;
  }
  if (end > 0) runs.push(first + start, end - start);
  return length + end - start;
}

/** @param {TargetData} target @param {Int16Array} scratch A 0 for each vertex, as it is left. */
function runsOf({ pieces }, scratch) {
  const scale = pieces.reduce((largest, { values }) => Math.max(largest, largestOf(values)), 0) / 32767;
  /** @type {number[]} */
  const runs = [];
  const length = pieces.reduce((sum, piece) => appendRuns(piece, 1 / scale, scratch, sum, runs), 0);
  const numbers = scratch.slice(0, length);
  scratch.fill(0, 0, length);
  return { runs, deltas: { numbers, scale } };
}

/** @param {Uint32Array} file */
function checksumOf(file) {
  let checksum = 2166136261 | 0;
  for (let word = 4; word < file.length; ++word) {
    const hash = Math.imul(checksum ^ file[word], 16777619);
    checksum = (hash << 13) | (hash >>> 19);
  }
  return checksum;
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
  const scaled = ({ numbers, scale }, Type = Int16Array) => [...array(numbers instanceof Type ? numbers : new Type(numbers)), floatBits(scale)];
  /** @param {string} text */
  const name = (text) => array(encoder.encode(`${text}\0`));
  /** @template T @param {T[]} items @param {(item: T) => (number | number[])[]} record */
  const table = (items, record) => {
    /** @type {number[]} */
    const all = [];
    for (const item of items) {
      for (const field of record(item)) {
        if (typeof field === "number") all.push(field);
        else all.push(...field);
      }
    }
    return array(new Uint32Array(all), items.length);
  };

  const scratch = new Int16Array(bake.vertexCount);
  // The inverse binds stay 0, since this package does not read them.
  const nodeWords = new Uint32Array(NODE_WORDS * bake.nodes.length);
  const nodeFloats = new Float32Array(nodeWords.buffer);
  bake.nodes.forEach((one, index) => {
    nodeWords.set([...name(one.name), one.parent, one.joint], NODE_WORDS * index);
    nodeFloats.set(one.rest, NODE_WORDS * index + 4);
  });
  const header = [
    scaled(restOf(bake)),
    table(bake.surfaces, (one) => [name(one.node), name(one.mesh), one.primitive, one.firstVertex, one.vertexCount,
      one.checksum, words(one.used), words(one.targets)]),
    table(bake.targets, (one) => {
      const { runs, deltas } = runsOf(one, scratch);
      return [name(one.name), floatBits(one.weight), array(new Uint32Array(runs), runs.length / 2), scaled(deltas)];
    }),
    table(bake.joints, (one) => [name(one.name), ...[one.rest, one.inverseRest, one.low, one.high].map((twelve) => twelve.map(floatBits))]),
    table(bake.clips, (one) => [name(one.name), floats(one.times), words(one.vertices), words(one.ends),
      scaled(one.keys, Uint32Array)]),
    table(bake.patches, (one) => [words(one.vertices), words(one.targets), floats(one.onsets),
      one.matrices.flatMap((matrix) => scaled(matrix)), floatBits(one.floor), floatBits(one.noise)]),
    table(bake.networks, (one) => [words(one.vertices), words(one.targets), words(one.jointInputs),
      table(one.layers, (layer) => scaled(layer)), scaled(one.output, Int8Array)]),
    table(bake.expressions, (one) => [name(one.name), words(one.targets), floats(one.weights)]),
    SECTIONS_MAGIC,
    table(Object.entries({
      nodes: nodeWords,
      "expression rules": bake.expressions.flatMap((one) => [Number(one.binary), ...words(one.blockedBy), ...words(one.blendedBy)]),
    }), ([title, content]) => [name(title), words(content)]),
  ].flat();

  const file = new Uint32Array(size / 4);
  const bytes = new Uint8Array(file.buffer);
  file.set([MAGIC, 1, size, 0, ...header]);
  for (const [offset, items] of pieces) bytes.set(new Uint8Array(items.buffer, items.byteOffset, items.byteLength), offset);
  file[3] = checksumOf(file);
  return bytes;
}
