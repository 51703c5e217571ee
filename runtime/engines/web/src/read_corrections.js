// The `corrections` of GLOAM_occlusion. Their numbers stay quantised as they are.
import { invert } from "./transform.js";

/** @import { Surface } from "./bake.js" */
/** @import { Glb } from "./glb.js" */
/** @import { BakeData, Scaled } from "./write_gloam.js" */

/** The most that a number of a slice takes while it is converted. */
const SLICE_BYTES = 16;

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
 * @param {Glb} glb @param {any} record @param {Surface[]} surfaces @param {Map<string, number>} targetsByName
 * @returns {Pick<BakeData, "joints" | "clips" | "patches" | "networks">}
 */
export function readCorrections(glb, record, surfaces, targetsByName) {
  if (!record) return { joints: [], clips: [], patches: [], networks: [] };
  const { joints = [], clips = [], mixes = [], networks = [], targets = [] } = record;
  /** @type {number[]} */
  const targetIndices = targets.map((/** @type {string} */ name) => targetsByName.get(name) ?? -1);
  if (targetIndices.includes(-1) || record.surfaces.length !== surfaces.length ||
      surfaces.some(({ vertexCount }, index) => vertexCount !== record.surfaces[index].vertices)) {
    throw new Error("its meshes or targets were changed after the bake; bake it again");
  }
  const [indices, shorts, bytes] = [record.indices, record.shorts, record.bytes].map((accessor) => {
    const pool = accessor === undefined ? new Int8Array() : glb.read(accessor);
    return (/** @type {number[]} */ [first, count, scale]) => {
      glb.charge(SLICE_BYTES * count); // Slices may overlap.
      return { numbers: pool.subarray(first, first + count), scale };
    };
  });
  /** @param {number} accessor */
  const times = (accessor) => {
    glb.charge(SLICE_BYTES * glb.json.accessors[accessor].count);
    return glb.read(accessor);
  };
  /** @param {any} user */
  const inputsOf = (user) => ({
    vertices: indices(user.vertices).numbers,
    targets: Array.from(indices(user.targets).numbers, (target) => targetIndices[target]),
  });
  return {
    joints: joints.map((/** @type {any} */ joint) => ({ ...joint, rest: invert(joint.inverseRest) })),
    clips: clips.map((/** @type {any} */ clip) => ({
      name: clip.clip, times: times(clip.times), vertices: indices(clip.vertices).numbers,
      ...packKeys(bytes(clip.gaps).numbers, bytes(clip.values)),
    })),
    patches: mixes.map((/** @type {any} */ patch) => ({
      ...inputsOf(patch), onsets: Array.from(shorts(patch.onsets).numbers, (onset) => onset * patch.onsets[2]),
      matrices: [patch.hidden, patch.levels, patch.gates].map(shorts), floor: patch.floor, noise: patch.noise ?? 0,
    })),
    networks: networks.map((/** @type {any} */ network) => ({
      ...inputsOf(network), jointInputs: indices(network.jointInputs).numbers,
      layers: network.layers.map(shorts), output: bytes(network.output),
    })),
  };
}
