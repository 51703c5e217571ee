// The container and the accessors of binary glTF.

/** @type {Record<number, [number, "getInt8" | "getUint8" | "getInt16" | "getUint16" | "getUint32" | "getFloat32"]>} */
const COMPONENTS = {
  5120: [1, "getInt8"], 5121: [1, "getUint8"], 5122: [2, "getInt16"],
  5123: [2, "getUint16"], 5125: [4, "getUint32"], 5126: [4, "getFloat32"],
};
/** @type {Record<string, number>} */
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };

export class Glb {
  #binary;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < 20 || view.getUint32(8, true) > bytes.length) throw new Error("the file is truncated");
    const end = 20 + view.getUint32(12, true);
    /** @type {any} */
    this.json = JSON.parse(new TextDecoder().decode(bytes.subarray(20, end)));
    const binary = bytes.subarray(end + 8);
    this.#binary = new DataView(binary.buffer, binary.byteOffset, binary.length);
  }

  /** Whether an accessor's numbers are in the file as they are, and not compressed. @param {number} index */
  isPlain(index) {
    const { bufferView, sparse } = this.json.accessors[index];
    return bufferView === undefined ? sparse !== undefined : this.json.bufferViews[bufferView].buffer === 0;
  }

  /** One component of each of an accessor's elements. @param {number} index @param {number} [component] */
  read(index, component = 0) {
    const accessor = this.json.accessors[index];
    const { componentType, count, sparse } = accessor;
    const width = WIDTHS[accessor.type];
    const numbers = accessor.bufferView === undefined
      ? new Float64Array(count)
      : this.#readView(accessor, componentType, count, width, component);
    if (sparse) {
      const values = this.#readView(sparse.values, componentType, sparse.count, width, component);
      this.#readView(sparse.indices, sparse.indices.componentType, sparse.count, 1, 0)
        .forEach((element, entry) => { numbers[element] = values[entry]; });
    }
    return numbers;
  }

  /**
   * @param {{bufferView: number, byteOffset?: number}} place
   * @param {number} type @param {number} count @param {number} width @param {number} component
   */
  #readView({ bufferView, byteOffset = 0 }, type, count, width, component) {
    const view = this.json.bufferViews[bufferView];
    if (view.buffer !== 0) throw new Error("the bake was compressed after it was made");
    const [size, getter] = COMPONENTS[type];
    const stride = view.byteStride ?? size * width;
    const first = (view.byteOffset ?? 0) + byteOffset + size * component;
    if (first + stride * (count - 1) + size > this.#binary.byteLength) throw new Error("the file is truncated");
    const numbers = new Float64Array(count);
    for (let index = 0; index < count; ++index) numbers[index] = this.#binary[getter](first + stride * index, true);
    return numbers;
  }
}
