// Lays out what read_glb.js has read as a .gloam file of version 1. Like that file, it takes no new features.
import { checksumOf, HEADER_WORDS, restOf, runsOf, SECTIONS_MAGIC } from "./gloam_file.js";

/** @import { Expression, SceneNode, Surface } from "./bake.js" */
/** @import { Numbers, Piece } from "./gloam_file.js" */

/** @typedef {{numbers: Numbers, scale: number}} Scaled */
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
const NODE_WORDS = 28;

const encoder = new TextEncoder();
const oneFloat = new Float32Array(1);
const itsBits = new Uint32Array(oneFloat.buffer);

/** @param {number} value */
function floatBits(value) {
  oneFloat[0] = value;
  return itsBits[0];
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
    scaled(restOf(bake.rest, bake.vertexCount)),
    table(bake.surfaces, (one) => [name(one.node), name(one.mesh), one.primitive, one.firstVertex, one.vertexCount,
      one.checksum, words(one.used), words(one.targets)]),
    table(bake.targets, (one) => {
      const { runs, deltas } = runsOf(one.pieces, scratch);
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
  file[3] = checksumOf(file.subarray(4));
  return bytes;
}
