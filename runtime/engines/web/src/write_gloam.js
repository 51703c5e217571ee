// Lays a bake out as a .gloam file, as docs/gloam-file.md specifies it.

/** @import { Expression, SceneNode, Surface } from "./bake.js" */

/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{numbers: Numbers, scale: number}} Scaled */
/** @typedef {{first: number, values: Numbers}} Piece The values of consecutive vertices. */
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
const REST_SCALE = 2 ** -14;
/** A run of deltas goes on through this many zeros, which cost less than starting another. */
const LONGEST_GAP = 24;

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

/** Adding to a positive number and truncating is several times faster than Math.round.
 * @param {Piece} piece @param {number} scale @param {Int16Array} numbers One for each vertex. */
function quantise({ first, values }, scale, numbers) {
  const factor = 1 / scale;
  for (let index = 0; index < values.length; ++index) numbers[first + index] = ((values[index] * factor + 32768.5) | 0) - 32768;
}

/** Extends `runs`, which has the first vertex and the count of each.
 * @param {Int16Array} numbers @param {number} first @param {number} end @param {number[]} runs */
function findRuns(numbers, first, end, runs) {
  let start = -1;
  let last = 0;
  for (let vertex = first; vertex < end; ++vertex) {
    if (numbers[vertex] === 0) continue;
    if (start >= 0 && vertex - last - 1 > LONGEST_GAP) {
      runs.push(start, last + 1 - start);
      start = -1;
    }
    if (start < 0) start = vertex;
    last = vertex;
  }
  if (start >= 0) runs.push(start, last + 1 - start);
}

/** @param {TargetData} target @param {Int16Array} scratch One number for each vertex. */
function runsOf({ pieces }, scratch) {
  const sizes = pieces.map(({ values }) => largestOf(values));
  const scale = largestOf(sizes) / 32767;
  /** @type {number[]} */
  const runs = [];
  for (const piece of pieces.filter((_, index) => sizes[index] > 0)) {
    quantise(piece, scale, scratch);
    findRuns(scratch, piece.first, piece.first + piece.values.length, runs);
  }
  const numbers = new Int16Array(runs.reduce((sum, count, index) => sum + (index % 2) * count, 0));
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1], run += 2) {
    numbers.set(scratch.subarray(runs[run], runs[run] + runs[run + 1]), at);
  }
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
  const scaled = ({ numbers, scale }, Type = Int16Array) => [array(new Type(numbers)), floatBits(scale)].flat();
  /** @param {string} text */
  const name = (text) => array(new TextEncoder().encode(`${text}\0`));
  /** @template T @param {T[]} items @param {(item: T) => (number | number[])[]} record */
  const table = (items, record) => array(new Uint32Array(items.flatMap((item) => record(item).flat())), items.length);

  const scratch = new Int16Array(bake.vertexCount);
  for (const piece of bake.rest) quantise(piece, REST_SCALE, scratch);
  const header = [
    scaled({ numbers: scratch, scale: REST_SCALE }),
    table(bake.surfaces, (one) => [name(one.node), name(one.mesh), one.primitive, one.firstVertex, one.vertexCount,
      one.checksum, words(one.used), words(one.targets)]),
    table(bake.targets, (one) => {
      const { runs, deltas } = runsOf(one, scratch);
      return [name(one.name), floatBits(one.weight), array(new Uint32Array(runs), runs.length / 2), scaled(deltas)];
    }),
    table(bake.joints, (one) => [name(one.name), [one.rest, one.inverseRest, one.low, one.high].flat().map(floatBits)]),
    table(bake.clips, (one) => [name(one.name), floats(one.times), words(one.vertices), words(one.ends),
      scaled(one.keys, Uint32Array)]),
    table(bake.patches, (one) => [words(one.vertices), words(one.targets), floats(one.onsets),
      one.matrices.flatMap((matrix) => scaled(matrix)), floatBits(one.floor), floatBits(one.noise)]),
    table(bake.networks, (one) => [words(one.vertices), words(one.targets), words(one.jointInputs),
      table(one.layers, (layer) => scaled(layer)), scaled(one.output, Int8Array)]),
    table(bake.expressions, (one) => [name(one.name), words(one.targets), floats(one.weights)]),
    SECTIONS_MAGIC,
    table(Object.entries({
      // This package needs no inverse binds.
      nodes: bake.nodes.flatMap((one) => [...name(one.name), one.parent, one.joint, ...one.rest.map(floatBits), ...Array(12).fill(0)]),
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
