/** Builds a small binary glTF file. */
export class Model {
  json = {asset: {version: '2.0'}, scenes: [{nodes: []}], nodes: [], meshes: [], accessors: [], bufferViews: []};
  binary = Buffer.alloc(0);

  /**
   * Returns the new accessor's index.
   * @param {'SCALAR' | 'VEC3'} type
   * @param {Float32Array | Uint32Array} numbers
   */
  add(type, numbers) {
    const width = type === 'VEC3' ? 3 : 1;
    const bound = (pick) =>
      Array.from({length: width}, (_, axis) => pick(...numbers.filter((_, index) => index % width === axis)));
    const views = this.json.bufferViews.push({buffer: 0, byteOffset: this.binary.length, byteLength: numbers.byteLength});
    this.binary = Buffer.concat([this.binary, Buffer.from(numbers.buffer)]);
    return this.json.accessors.push({
      bufferView: views - 1,
      componentType: numbers instanceof Float32Array ? 5126 : 5125,
      type,
      count: numbers.length / width,
      min: bound(Math.min),
      max: bound(Math.max),
    }) - 1;
  }

  /**
   * A level square on a node of its own. Its target slides it 3 along -x.
   * @param {string} name
   * @param {{height: number, size?: number, centre?: number, target?: string, facesDown?: boolean}} shape
   */
  addSheet(name, {height, size = 1, centre = 0, target, facesDown = false}) {
    const corners = [[-1, -1], [-1, 1], [1, 1], [1, -1]];
    const attribute = (at) => this.add('VEC3', new Float32Array(corners.flatMap(at)));
    const primitive = {
      indices: this.add('SCALAR', new Uint32Array(facesDown ? [0, 2, 1, 0, 3, 2] : [0, 1, 2, 0, 2, 3])),
      attributes: {
        POSITION: attribute(([x, z]) => [centre + size * x, height, size * z]),
        NORMAL: attribute(() => [0, facesDown ? -1 : 1, 0]),
      },
      targets: target && [{POSITION: attribute(() => [-3, 0, 0])}],
    };
    const meshes = this.json.meshes.push({primitives: [primitive], extras: target && {targetNames: [target]}});
    this.json.scenes[0].nodes.push(this.json.nodes.push({name, mesh: meshes - 1}) - 1);
  }

  /**
   * @param {string} name The clip's.
   * @param {number} node
   * @param {string} interpolation
   * @param {number[]} times
   * @param {number[]} values
   */
  addWeights(name, node, interpolation, times, values) {
    const clips = (this.json.animations ??= []);
    if (!clips.some((clip) => clip.name === name)) clips.push({name, channels: [], samplers: []});
    const {channels, samplers} = clips.find((clip) => clip.name === name);
    const [input, output] = [times, values].map((numbers) => this.add('SCALAR', new Float32Array(numbers)));
    channels.push({sampler: samplers.push({input, output, interpolation}) - 1, target: {node, path: 'weights'}});
  }

  glb() {
    const text = JSON.stringify({...this.json, buffers: [{byteLength: this.binary.length}]});
    const json = Buffer.from(text + ' '.repeat(-text.length & 3));
    const words = (...numbers) => Buffer.from(new Uint32Array(numbers).buffer);
    return Buffer.concat([
      Buffer.from('glTF'), words(2, 28 + json.length + this.binary.length, json.length),
      Buffer.from('JSON'), json, words(this.binary.length), Buffer.from('BIN\0'), this.binary,
    ]);
  }
}
