// The little of docs/gloam-file.md that this package needs beside the C evaluator.

/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{first: number, values: Numbers, elements?: Numbers}} Piece A surface's values: all, or those of `elements`. */

export const SECTIONS_MAGIC = 0x54434553;
/** With the list of sections. */
export const HEADER_WORDS = 24;
/** Where the header has these, in words. */
export const [SIZE_WORD, CHECKSUM_WORD, REST_WORD, SURFACES_WORD, TARGETS_WORD] = [2, 3, 4, 7, 9];
const REST_SCALE = 2 ** -14;
/** A run of deltas goes on through this many zeros, which cost less than starting another. */
const LONGEST_GAP = 24;

/** @param {Uint32Array} words @param {number} [checksum] That of the words before them. */
export function checksumOf(words, checksum = 2166136261) {
  let hash = checksum | 0;
  for (let word = 0; word < words.length; ++word) {
    hash = Math.imul(hash ^ words[word], 16777619);
    hash = (hash << 13) | (hash >>> 19);
  }
  return hash >>> 0;
}

/** The words of a section, if the file has it. @param {Uint32Array} file @param {string} name */
export function findSection(file, name) {
  const [magic, table, count] = file.subarray(HEADER_WORDS - 3, HEADER_WORDS);
  if (file[REST_WORD] < 4 * HEADER_WORDS || magic !== SECTIONS_MAGIC) return undefined;
  for (let record = table / 4; record < Math.min(table / 4 + 4 * count, file.length); record += 4) {
    const [title, letters, offset, length] = file.subarray(record, record + 4);
    if (letters === name.length + 1 && String.fromCharCode(...new Uint8Array(file.buffer, file.byteOffset + title, name.length)) === name) {
      return file.subarray(offset / 4, offset / 4 + length);
    }
  }
  return undefined;
}

/** @param {Numbers} values */
function largestOf(values) {
  let largest = 0;
  for (let index = 0; index < values.length; ++index) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

/** Adding to a positive number and truncating is several times faster than Math.round. @param {number} value */
const round = (value) => ((value + 32768.5) | 0) - 32768;

/** @param {Piece[]} rest @param {number} vertexCount */
export function restOf(rest, vertexCount) {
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

/** @param {Piece[]} pieces @param {Int16Array} scratch A 0 for each vertex, as it is left. */
export function runsOf(pieces, scratch) {
  const scale = pieces.reduce((largest, { values }) => Math.max(largest, largestOf(values)), 0) / 32767;
  /** @type {number[]} */
  const runs = [];
  const length = pieces.reduce((sum, piece) => appendRuns(piece, 1 / scale, scratch, sum, runs), 0);
  const numbers = scratch.slice(0, length);
  scratch.fill(0, 0, length);
  return { runs, deltas: { numbers, scale } };
}
