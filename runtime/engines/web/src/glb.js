// The container and the accessors of glTF, within the limits of docs/format.md.

/** @typedef {Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array} Column */

/** @type {Record<number, any>} */
const COMPONENTS = {
  5120: Int8Array, 5121: Uint8Array, 5122: Int16Array, 5123: Uint16Array, 5125: Uint32Array, 5126: Float32Array,
};
/** @type {Record<string, number>} */
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };

const MIB = 2 ** 20;
/** About what an open bake takes for a surface or one of its targets, for a vertex, and for a delta. */
export const [RECORD_BYTES, VERTEX_BYTES, DELTA_BYTES] = [1024, 48, 6];

/** @param {number} stored The length of the binary data. */
const decodedLimit = (stored) => Math.min(256 * MIB + 256 * stored, 96 * MIB + 1024 * stored);

/** The member of GLOAM_occlusion on any glTF object. @param {any} object */
export const recordOf = (object) => object?.extensions?.GLOAM_occlusion ?? {};

/** The attribute that holds the occlusion. @param {any} json */
export function occlusionSemantic(json) {
  const { layout, colorSet = 0 } = recordOf(json);
  return layout === "color" || layout === "static" ? `COLOR_${colorSet}` : "_OCCLUSION";
}

/** The accessor and the component of the occlusion, among the attributes of a primitive or a target.
 * @param {any} json @param {any} attributes @returns {[number, number] | undefined} */
export function findValues(json, attributes) {
  const semantic = occlusionSemantic(json);
  const accessor = attributes[semantic];
  if (accessor === undefined) return undefined;
  const alone = recordOf(json.accessors[accessor]).occlusion;
  const inChannel = semantic !== "_OCCLUSION" && alone === undefined;
  return [alone ?? accessor, inChannel ? Math.max("rgba".indexOf(recordOf(json).channel), 0) : 0];
}

export class Glb {
  #binary;
  #decodedBytes = 0;
  /** @type {Map<string, Column>} Primitives and targets share accessors. */
  #columns = new Map();

  /** @param {any} json @param {Uint8Array} binary Buffer 0, which holds all of a bake. */
  constructor(json, binary) {
    /** @type {any} */
    this.json = json;
    this.#binary = binary;
  }

  /** @param {Uint8Array} bytes A .glb file. */
  static parse(bytes) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < 20 || view.getUint32(8, true) > bytes.length) throw new Error("the file is truncated");
    const end = 20 + view.getUint32(12, true);
    return new Glb(JSON.parse(new TextDecoder().decode(bytes.subarray(20, end))), bytes.subarray(end + 8));
  }

  /** Counts memory before it is taken, since a small file can describe large arrays. @param {number} bytes */
  charge(bytes) {
    if (!(bytes >= 0)) throw new RangeError("a count is missing or negative");
    const limit = decodedLimit(this.#binary.length);
    this.#decodedBytes += bytes;
    if (this.#decodedBytes > limit) {
      throw new Error(`it is past the limit on decoded data, which is ${Math.floor(limit / MIB)} MiB for a file of its size`);
    }
  }

  /** A buffer view, padded with zeros. It may be a view of the file. @param {number} index @returns {Uint32Array} */
  words(index) {
    const { byteLength } = this.json.bufferViews[index];
    const bytes = /** @type {Uint8Array} */ (this.#readView({ bufferView: index }, 5121, byteLength, 1, 0, 1));
    this.charge(byteLength);
    if (bytes.byteOffset % 4 === 0 && byteLength % 4 === 0) return new Uint32Array(bytes.buffer, bytes.byteOffset, byteLength / 4);
    const words = new Uint32Array(Math.ceil(byteLength / 4));
    new Uint8Array(words.buffer).set(bytes);
    return words;
  }

  /** Whether an accessor's numbers are in the file as they are, and not compressed. @param {number} index */
  isPlain(index) {
    const { bufferView, sparse } = this.json.accessors[index];
    return bufferView === undefined ? sparse !== undefined : this.json.bufferViews[bufferView].buffer === 0;
  }

  /** One component of each of an accessor's elements. It may be a view of the file.
   * @param {number} index @param {number} [component] @returns {Column} */
  read(index, component = 0) {
    const key = `${index} ${component}`;
    const column = this.#columns.get(key) ?? this.#readAccessor(this.json.accessors[index], component);
    this.#columns.set(key, column);
    return column;
  }

  /** The same, but of a sparse accessor only the elements that it lists, if the others are 0.
   * @param {number} index @param {number} component @returns {{values: Column, elements?: Column}} */
  readNonzero(index, component) {
    const accessor = this.json.accessors[index];
    return accessor.bufferView === undefined && accessor.sparse ? this.#readSparse(accessor, component) : { values: this.read(index, component) };
  }

  /** @param {any} accessor @param {number} component */
  #readSparse({ componentType, type, count, sparse }, component) {
    if (!(sparse.count <= count)) throw new RangeError("a sparse accessor has too many entries");
    const elements = this.#readView(sparse.indices, sparse.indices.componentType, sparse.count, 1, 0);
    if (elements[elements.length - 1] >= count) throw new RangeError("a sparse accessor has an index past its end");
    return { values: this.#readView(sparse.values, componentType, sparse.count, WIDTHS[type], component), elements };
  }

  /** @param {any} accessor @param {number} component @returns {Column} */
  #readAccessor(accessor, component) {
    const { componentType, type, count, sparse } = accessor;
    this.charge(count * COMPONENTS[componentType].BYTES_PER_ELEMENT);
    const stored = accessor.bufferView === undefined ? undefined : this.#readView(accessor, componentType, count, WIDTHS[type], component);
    const numbers = (sparse ? stored?.slice() : stored) ?? new COMPONENTS[componentType](count);
    if (sparse) {
      const { values, elements } = this.#readSparse(accessor, component);
      for (let entry = 0; entry < elements.length; ++entry) numbers[elements[entry]] = values[entry];
    }
    return numbers;
  }

  /**
   * @param {{bufferView: number, byteOffset?: number}} place
   * @param {number} type @param {number} count @param {number} width @param {number} component
   * @param {number} [stride] In bytes, in place of the view's. @returns {Column}
   */
  #readView({ bufferView, byteOffset = 0 }, type, count, width, component, stride) {
    const view = this.json.bufferViews[bufferView];
    if (view.buffer !== 0) throw new Error("the bake was compressed after it was made; use the file of gloam export");
    const Type = COMPONENTS[type];
    const size = Type.BYTES_PER_ELEMENT;
    const step = ((stride ?? view.byteStride) || width * size) / size;
    const first = (view.byteOffset ?? 0) + byteOffset + size * component;
    const length = step * (count - 1) + 1;
    if (first < 0 || !Number.isInteger(step) || step < 1) throw new RangeError("a buffer view is misplaced");
    if (first + size * length > this.#binary.length) throw new Error("the file is truncated");
    const start = this.#binary.byteOffset + first;
    const { buffer } = this.#binary;
    const span = start % size === 0 ? new Type(buffer, start, length) : new Type(buffer.slice(start, start + size * length));
    if (step === 1) return span;
    const numbers = new Type(count);
    for (let index = 0; index < count; ++index) numbers[index] = span[step * index];
    return numbers;
  }
}
