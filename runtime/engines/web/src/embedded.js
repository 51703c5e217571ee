// The .gloam file that a baked glTF carries. It lacks the rest values and deltas, which are vertex attributes.
import { warn } from "./engine.js";
import { DELTA_BYTES, findValues, RECORD_BYTES, recordOf, VERTEX_BYTES } from "./glb.js";
import { CHECKSUM_WORD, checksumOf, findSection, REST_WORD, restOf, runsOf, SIZE_WORD, SURFACES_WORD, TARGETS_WORD } from "./gloam_file.js";

/** @import { Glb } from "./glb.js" */
/** @import { Piece } from "./gloam_file.js" */

const [SURFACE_WORDS, TARGET_WORDS, PLACE_WORDS] = [12, 8, 5];

/** @param {Glb} glb */
function warnOfDamage(glb) {
  const { checksum } = recordOf(glb.json);
  /** @type {any[]} */
  const views = glb.json.bufferViews;
  /** An artist may paint on an occlusion map. @param {any} view */
  const isChecked = (view) => recordOf(view).added && !recordOf(view).image;
  const found = views.reduce((sum, view, index) => (isChecked(view) ? checksumOf(glb.words(index), sum) : sum), undefined);
  if (checksum !== undefined && found !== checksum) warn("this model's baked values were damaged or edited: they do not match their checksum");
}

/** The rest values and each target's deltas. Nothing, if the meshes are no longer those that were baked.
 * @param {Glb} glb @param {Uint32Array} file */
function readAttributes(glb, file) {
  const { json } = glb;
  /** @param {Uint32Array} record @param {number} at @param {number} [width] */
  const array = (record, at, width = 1) => file.subarray(record[at] / 4, record[at] / 4 + width * record[at + 1]);
  const surfaces = array(file, SURFACES_WORD, SURFACE_WORDS);
  const places = array(/** @type {Uint32Array} */ (findSection(file, "gltf")), 0, PLACE_WORDS);
  /** @type {Piece[]} */
  const rest = [];
  const deltas = Array.from({ length: array(file, TARGETS_WORD, TARGET_WORDS).length / TARGET_WORDS }, () => /** @type {Piece[]} */ ([]));
  let first = 0;
  for (let index = 0; index < surfaces.length / SURFACE_WORDS; ++index) {
    const [surface, place] = [surfaces.subarray(SURFACE_WORDS * index), places.subarray(PLACE_WORDS * index)];
    const [count, kept] = [surface[6], array(place, 3)];
    const targets = [...array(surface, 10), ...array(place, 1)];
    glb.charge(RECORD_BYTES * (1 + targets.length) + count * (VERTEX_BYTES + DELTA_BYTES * targets.length));
    const primitive = json.meshes[json.nodes[place[0]]?.mesh]?.primitives[surface[4]];
    const values = primitive && findValues(json, primitive.attributes);
    if (!values || (primitive.targets?.length ?? 0) !== targets.length) return undefined;
    const length = json.accessors[values[0]].count;
    if (kept.length > 0 ? kept.length !== count || kept[count - 1] >= length : length !== count) return undefined;
    /** @param {[number, number]} source @param {boolean} mayBeSparse @returns {Piece} */
    const piece = (source, mayBeSparse) => {
      if (json.accessors[source[0]].count !== length) throw new RangeError("the attributes of a primitive differ in length");
      if (mayBeSparse && kept.length === 0) return { first, ...glb.readNonzero(...source) };
      const column = glb.read(...source);
      return { first, values: kept.length > 0 ? Float32Array.from(kept, (vertex) => column[vertex]) : column };
    };
    rest.push(piece(values, false));
    for (const [slot, target] of recordOf(json).layout === "static" ? [] : targets.entries()) {
      const source = findValues(json, primitive.targets[slot]);
      if (source) deltas[target].push(piece(source, true));
    }
    first += count;
  }
  return { rest, deltas, vertexCount: first };
}

/** The whole .gloam file. Nothing, if the meshes are no longer those that were baked. @param {Glb} glb */
export function completeEmbedded(glb) {
  const embedded = glb.words(recordOf(glb.json).bufferView);
  if (embedded[CHECKSUM_WORD] !== checksumOf(embedded.subarray(4))) throw new Error("it is damaged");
  const linear = readAttributes(glb, embedded);
  if (!linear) return undefined;
  warnOfDamage(glb);

  /** @type {[number, Int16Array | Uint32Array, number, number?][]} A field's word, its items, their count and their scale. */
  const fields = [];
  const rest = restOf(linear.rest, linear.vertexCount);
  fields.push([REST_WORD, rest.numbers, linear.vertexCount, rest.scale]);
  const scratch = new Int16Array(linear.vertexCount);
  linear.deltas.forEach((pieces, target) => {
    const record = embedded[TARGETS_WORD] / 4 + TARGET_WORDS * target;
    const { runs, deltas } = runsOf(pieces, scratch);
    fields.push([record + 3, new Uint32Array(runs), runs.length / 2], [record + 5, deltas.numbers, deltas.numbers.length, deltas.scale]);
  });
  const file = new Uint32Array(fields.reduce((words, [, items]) => words + Math.ceil(items.byteLength / 4), embedded.length));
  const [bytes, floats] = [new Uint8Array(file.buffer), new Float32Array(file.buffer)];
  file.set(embedded);
  let end = embedded.byteLength;
  for (const [word, items, count, scale] of fields) {
    bytes.set(new Uint8Array(items.buffer), end);
    file.set([end, count], word);
    if (scale !== undefined) floats[word + 2] = scale;
    end += 4 * Math.ceil(items.byteLength / 4);
  }
  file[SIZE_WORD] = end;
  file[CHECKSUM_WORD] = checksumOf(file.subarray(4));
  return bytes;
}
