// The `corrections` of GLOAM_occlusion. Their numbers stay quantised as they are.

/** @import { Surface } from "./bake.js" */
/** @import { Glb } from "./glb.js" */
/** @import { BakeData, Scaled } from "./write_gloam.js" */

/** The inverse of an affine transform, as four columns of three. @param {number[]} m */
function inverseTransform(m) {
  /** @param {number} row @param {number} column */
  const at = (row, column) => m[3 * (column % 3) + (row % 3)];
  /** @param {number} row @param {number} column */
  const cofactor = (row, column) => at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
  const axes = [0, 1, 2];
  const determinant = axes.reduce((sum, row) => sum + at(row, 0) * cofactor(row, 0), 0);
  const linear = axes.flatMap((column) => axes.map((row) => cofactor(column, row) / determinant));
  return [...linear, ...axes.map((row) => -axes.reduce((sum, column) => sum + linear[3 * column + row] * m[9 + column], 0))];
}

/**
 * From a gap and a value for each key, to the keys and ends of a .gloam file.
 * @param {ArrayLike<number> & Iterable<number>} gaps @param {Scaled} values
 */
function packKeys(gaps, values) {
  const keys = [];
  const ends = [];
  let time = 0;
  let gap = 0;
  for (const byte of gaps) {
    gap += byte < 0 ? -128 * byte : byte;
    if (byte < 0) continue;
    if (gap === 0 && keys.length > 0) ends.push(keys.length);
    time = gap === 0 ? 0 : time + gap;
    gap = 0;
    keys.push(256 * time + 128 + values.numbers[keys.length]);
  }
  if (keys.length > 0) ends.push(keys.length);
  return { ends, keys: { numbers: keys, scale: values.scale } };
}

/**
 * @param {Glb} glb @param {any} record @param {Surface[]} surfaces @param {string[]} targetNames
 * @returns {Pick<BakeData, "joints" | "clips" | "patches" | "networks">}
 */
export function readCorrections(glb, record, surfaces, targetNames) {
  if (!record) return { joints: [], clips: [], patches: [], networks: [] };
  const { joints = [], clips = [], mixes = [], networks = [], targets = [] } = record;
  /** @type {number[]} */
  const targetIndices = targets.map((/** @type {string} */ name) => targetNames.indexOf(name));
  if (targetIndices.includes(-1) || record.surfaces.length !== surfaces.length ||
      surfaces.some(({ vertexCount }, index) => vertexCount !== record.surfaces[index].vertices)) {
    throw new Error("its meshes or targets were changed after the bake; bake it again");
  }
  const [indices, shorts, bytes] = [record.indices, record.shorts, record.bytes].map((accessor) => {
    const numbers = accessor === undefined ? new Float64Array() : glb.read(accessor);
    return (/** @type {number[]} */ [first, count, scale]) => ({ numbers: numbers.subarray(first, first + count), scale });
  });
  /** @param {any} user */
  const inputsOf = (user) => ({
    vertices: indices(user.vertices).numbers,
    targets: indices(user.targets).numbers.map((target) => targetIndices[target]),
  });
  return {
    joints: joints.map((/** @type {any} */ joint) => ({ ...joint, rest: inverseTransform(joint.inverseRest) })),
    clips: clips.map((/** @type {any} */ clip) => ({
      name: clip.clip, times: glb.read(clip.times), vertices: indices(clip.vertices).numbers,
      ...packKeys(bytes(clip.gaps).numbers, bytes(clip.values)),
    })),
    patches: mixes.map((/** @type {any} */ patch) => ({
      ...inputsOf(patch), onsets: shorts(patch.onsets).numbers.map((onset) => onset * patch.onsets[2]),
      matrices: [patch.hidden, patch.levels, patch.gates].map(shorts), floor: patch.floor, noise: patch.noise ?? 0,
    })),
    networks: networks.map((/** @type {any} */ network) => ({
      ...inputsOf(network), jointInputs: indices(network.jointInputs).numbers,
      layers: network.layers.map(shorts), output: bytes(network.output),
    })),
  };
}
