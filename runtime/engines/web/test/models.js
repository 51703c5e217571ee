// Small glTF models for the tests.
import { writeFileSync } from "node:fs";
import { run, temporary } from "./helpers.js";

export function glbOf(json, binary = Buffer.alloc(0)) {
  const text = Buffer.from(JSON.stringify({ asset: { version: "2.0" }, ...json }));
  const chunks = [[Buffer.concat([text, Buffer.from("   ".slice(0, -text.length & 3))]), "JSON"], [binary, "BIN\0"]]
    .flatMap(([bytes, type]) => [Buffer.from(Uint32Array.of(bytes.length).buffer), Buffer.from(type), bytes]);
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 12);
  return Buffer.concat([Buffer.from("glTF"), Buffer.from(Uint32Array.of(2, length).buffer), ...chunks]);
}

class Model {
  json = { accessors: [], bufferViews: [], meshes: [], nodes: [], scenes: [{ nodes: [] }] };
  #parts = [];

  accessor(rows, Type = Float32Array) {
    const bytes = Buffer.from(Type.from(rows.flat()).buffer);
    const byteOffset = this.#parts.reduce((sum, part) => sum + part.length, 0);
    this.#parts.push(bytes);
    const bound = (choose) => rows[0].map((_, axis) => choose(...rows.map((row) => Math.fround(row[axis]))));
    return this.json.accessors.push({
      bufferView: this.json.bufferViews.push({ buffer: 0, byteOffset, byteLength: bytes.length }) - 1,
      componentType: Type === Float32Array ? 5126 : 5125, count: rows.length,
      type: rows[0].length === 1 ? "SCALAR" : `VEC${rows[0].length}`, min: bound(Math.min), max: bound(Math.max),
    }) - 1;
  }

  /** A square of `side` by `side` vertices that faces up, 2 wide. Each target moves all of it. */
  sheet(name, side, [x, y] = [0, 0], targets = {}) {
    const points = Array.from({ length: side * side }, (_, index) =>
      [x + 2 * (index % side) / (side - 1) - 1, y, 2 * Math.floor(index / side) / (side - 1) - 1]);
    const corners = points.flatMap((_, at) =>
      (at % side < side - 1 && at < side * (side - 1) ? [at, at + side, at + 1, at + 1, at + side, at + side + 1] : []));
    const mesh = { name, primitives: [{
      attributes: { POSITION: this.accessor(points), NORMAL: this.accessor(points.map(() => [0, 1, 0])) },
      indices: this.accessor(corners.map((corner) => [corner]), Uint32Array),
    }] };
    if (Object.keys(targets).length > 0) {
      mesh.primitives[0].targets = Object.values(targets).map((move) => ({ POSITION: this.accessor(points.map(() => move)) }));
      mesh.extras = { targetNames: Object.keys(targets) };
    }
    return { name, mesh: this.json.meshes.push(mesh) - 1 };
  }

  add(node, parent) {
    const index = this.json.nodes.push(node) - 1;
    (parent === undefined ? this.json.scenes[0].nodes : this.json.nodes[parent].children ??= []).push(index);
    return index;
  }

  bytes() {
    const binary = Buffer.concat(this.#parts);
    return glbOf({ ...this.json, buffers: [{ byteLength: binary.length }] }, binary);
  }
}

/** Returns the baked file's path. The model itself is beside it, as "plain-" and the name. */
export function bakeModel(name, model, ...flags) {
  writeFileSync(temporary(`plain-${name}`), model.bytes());
  run("gloam", "bake", temporary(`plain-${name}`), ...flags.includes("--rays") ? [] : ["--rays", "64"], ...flags, "-o", temporary(name));
  return temporary(name);
}

const LID_TARGETS = { open: [0, 0, 4], lift: [0, 1, 0] };

/** The middle of the floor is dark until the target "open" slides the lid away. */
export function lidOverFloor(side = 5, height = 0.3) {
  const model = new Model();
  model.add(model.sheet("floor", side));
  model.add(model.sheet("lid", 3, [0, height], LID_TARGETS));
  return model;
}

/** Gives the first mesh, a sheet, a material and UVs. Any sets before `set` are all one point. */
export function withUvs(model, set = 0) {
  const [floor] = model.json.meshes[0].primitives;
  const side = Math.sqrt(model.json.accessors[floor.attributes.POSITION].count);
  const uvs = Array.from({ length: side * side }, (_, index) => [index % side, Math.floor(index / side)].map((at) => 0.1 + 0.7 * at / (side - 1)));
  for (let own = 0; own <= set; ++own) floor.attributes[`TEXCOORD_${own}`] = model.accessor(own === set ? uvs : uvs.map(() => [0, 0]));
  floor.material = 0;
  model.json.materials = [{}];
  return model;
}

/** Two triangles, 1 under a lid that does not move. Their middle is darker than any vertex. */
export function coarseFloor(set = 0) {
  const model = new Model();
  model.add(model.sheet("floor", 2));
  model.add(model.sheet("lid", 2, [0, 1]));
  return withUvs(model, set);
}

/** Two floors, whose lids turn up about joints of the given names. The joints have the same local transform. */
export function hinges(names) {
  const model = new Model();
  model.json.animations = ["A", "B"].map((letter, index) => {
    const box = model.add({ name: names[index] && "box", translation: [10 * index, 0, 0] });
    model.add(model.sheet(`floor${letter}`, 5), box);
    const node = model.add({ name: names[index], translation: [-1, 0.2, 0] }, box);
    model.add(model.sheet(`lid${letter}`, 3, [1, 0]), node);
    const sampler = { input: model.accessor([[0], [1]]), output: model.accessor([[0, 0, 0, 1], [0, 0, Math.SQRT1_2, Math.SQRT1_2]]) };
    return { name: `open${letter}`, samplers: [sampler], channels: [{ sampler: 0, target: { node, path: "rotation" } }] };
  });
  return model;
}

/** The lids are props in two hands. The first, moved by 10 along x and a little up, shades the second: the last 9 vertices. */
export const props = () => hinges(["RightHand", "LeftHand"]);

/** Two lids whose targets have one generic name, and a clip that moves only one. */
export function lidsApart() {
  const model = new Model();
  for (const [letter, x] of [["A", 0], ["B", 10]]) {
    model.add(model.sheet(`floor${letter}`, 5, [x, 0]));
    model.add(model.sheet(`lid${letter}`, 3, [x, 0.3], { "Key 1": [0, 0, 4] }));
  }
  const sampler = { input: model.accessor([[0], [1]]), output: model.accessor([[0], [1]]) };
  model.json.animations = [{ name: "wink", samplers: [sampler], channels: [{ sampler: 0, target: { node: 1, path: "weights" } }] }];
  return model;
}

export function levelsBeside() {
  const model = new Model();
  model.add({ ...model.sheet("fine", 5), extensions: { MSFT_lod: { ids: [1] } } });
  model.add(model.sheet("coarse", 2));
  model.add(model.sheet("lid", 3, [0, 0.3], LID_TARGETS));
  model.json.extensionsUsed = ["MSFT_lod"];
  return model;
}

/** The floor has unused vertices, which three-vrm's removeUnnecessaryVertices drops, and an MToon material. */
export function avatar() {
  const model = lidOverFloor();
  const { json } = model;
  const [floor] = json.meshes[0].primitives;
  json.accessors[floor.indices].count -= 24;
  floor.material = 0;
  json.materials = [{ extensions: { VRMC_materials_mtoon: { specVersion: "1.0" } } }];
  const bones = ["hips", "spine", "head", ...["left", "right"].flatMap((side) =>
    ["UpperLeg", "LowerLeg", "Foot", "UpperArm", "LowerArm", "Hand"].map((part) => side + part))];
  const binds = (...pairs) => ({ morphTargetBinds: pairs.map(([index, weight]) => ({ node: 1, index, weight })) });
  json.extensionsUsed = ["VRMC_vrm", "VRMC_materials_mtoon"];
  json.extensions = { VRMC_vrm: {
    specVersion: "1.0",
    meta: { name: "lid", authors: ["gloam"], licenseUrl: "https://vrm.dev/licenses/1.0/" },
    humanoid: { humanBones: Object.fromEntries(bones.map((name, index) => [name, { node: model.add({ name }, index > 0 ? 2 : undefined) }])) },
    expressions: { preset: {
      aa: binds([0, 1]),
      angry: { ...binds(), overrideMouth: "block" },
      blink: { ...binds([0, 1]), isBinary: true },
      happy: { ...binds([1, 0.5], [1, 0.125]), overrideMouth: "blend", overrideBlink: "blend" },
    } },
  } };
  return model;
}
