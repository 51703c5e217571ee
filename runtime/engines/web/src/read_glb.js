// Reads the bake in a .glb file, as docs/format.md specifies it.
import { Glb } from "./glb.js";
import { readCorrections } from "./read_corrections.js";
import { consecutive, topologyOf } from "./topology.js";

/** @import { Expression, Surface } from "./bake.js" */
/** @import { BakeData, TargetData } from "./write_gloam.js" */

const LATEST_VERSION = 2;
/** Where more primitives share a vertex buffer, each has only the vertices that it uses. */
const MAX_WHOLE_COPIES = 16;
/** @type {Record<string, string>} VRM 0.x's presets that 1.0 renamed. */
const VRM_PRESETS = {
  a: "aa", i: "ih", u: "ou", e: "ee", o: "oh", joy: "happy", sorrow: "sad", fun: "relaxed", lookup: "lookUp",
  lookdown: "lookDown", lookleft: "lookLeft", lookright: "lookRight", blink_l: "blinkLeft", blink_r: "blinkRight",
};

/** @param {any} object */
const recordOf = (object) => object?.extensions?.GLOAM_occlusion ?? {};

/** Depth first, and then the lower levels of detail. @param {any} json @returns {number[]} */
function sceneNodes(json) {
  const children = new Set(json.nodes.flatMap((/** @type {any} */ node) => node.children ?? []));
  const roots = json.scenes?.length
    ? [...(json.scenes[json.scene ?? 0].nodes ?? [])]
    : [...json.nodes.keys()].filter((node) => !children.has(node));
  /** @type {Set<number>} */
  const order = new Set();
  /** @param {number} node */
  const visit = (node) => {
    if (order.has(node)) return;
    order.add(node);
    roots.push(...(json.nodes[node].extensions?.MSFT_lod?.ids ?? []));
    json.nodes[node].children?.forEach(visit);
  };
  for (const root of roots) visit(root);
  return [...order];
}

/** Three for each triangle, or nothing if they are compressed. @param {Glb} glb @param {any} primitive */
function readTriangles(glb, { attributes, indices, mode = 4 }) {
  if (indices !== undefined && !glb.isPlain(indices)) return undefined;
  const list = indices === undefined ? consecutive(glb.json.accessors[attributes.POSITION].count) : glb.read(indices);
  if (mode === 4) return list;
  return [...list.subarray(2)].flatMap((last, index) => [list[mode === 5 ? index : 0], list[index + 1], last]);
}

/** The names of a mesh's targets, gained ones too. @param {any} json @param {number} index @returns {string[]} */
function targetNames(json, index) {
  const mesh = json.meshes[index];
  const { targets = [], extras } = mesh.primitives.find((/** @type {any} */ one) => one.targets) ?? {};
  const written = mesh.extras?.targetNames ?? extras?.targetNames ?? [];
  const { ownTargets, gainedTargets = [], replaces = index } = recordOf(mesh);
  const onAccessors = targets.slice(0, ownTargets).map((/** @type {any} */ one) => json.accessors[one.POSITION]?.name);
  const useAccessors = !written.slice(0, ownTargets).some(Boolean) && new Set(onAccessors).size === onAccessors.length &&
    onAccessors.every((/** @type {string} */ name) => name && !/^\d+$|accessor|buffer|position/i.test(name));
  /** @type {Map<string, number>} */
  const uses = new Map();
  return targets.map((/** @type {any} */ _, /** @type {number} */ slot) => {
    const name = written[slot] || gainedTargets[slot - ownTargets] || (useAccessors && onAccessors[slot]) ||
      `${mesh.name || `mesh${replaces}`}.${slot}`;
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    const unique = use > 1 ? `${name}#${use}` : name;
    return Object.entries(recordOf(json).aliases ?? {}).find(([, old]) => old.includes(unique))?.[0] ?? unique;
  });
}

/** @param {any} json @param {number[][]} meshTargets @returns {Expression[]} */
function readExpressions(json, meshTargets) {
  /** @param {string} name @param {[number | undefined, number][]} binds */
  const expression = (name, binds) => {
    // A bake binds the target on more meshes, and each of those binds says the same.
    const distinct = new Map(binds.filter(([target]) => target !== undefined).sort(([a = 0], [b = 0]) => a - b));
    return { name, targets: /** @type {number[]} */ ([...distinct.keys()]), weights: [...distinct.values()] };
  };
  const { preset, custom } = json.extensions?.VRMC_vrm?.expressions ?? {};
  const current = Object.entries({ ...preset, ...custom }).map(([name, one]) => expression(name,
    (one.morphTargetBinds ?? []).map((/** @type {any} */ bind) =>
      [meshTargets[json.nodes[bind.node]?.mesh]?.[bind.index], bind.weight])));
  const old = (json.extensions?.VRM?.blendShapeMaster?.blendShapeGroups ?? []).map((/** @type {any} */ group) => {
    const kind = group.presetName?.toLowerCase() || "unknown";
    return expression(kind === "unknown" ? group.name ?? "" : VRM_PRESETS[kind] ?? kind,
      (group.binds ?? []).map((/** @type {any} */ bind) => [meshTargets[bind.mesh]?.[bind.index], (bind.weight ?? 100) / 100]));
  });
  return current.length > 0 ? current : old;
}

/** The occlusion among the attributes of a primitive or a target. @param {Glb} glb @param {any} attributes */
function readValues(glb, attributes) {
  const { layout, colorSet = 0, channel } = recordOf(glb.json);
  const inColors = layout === "color" || layout === "static";
  const accessor = attributes[inColors ? `COLOR_${colorSet}` : "_OCCLUSION"];
  if (accessor === undefined) return undefined;
  const alone = recordOf(glb.json.accessors[accessor]).occlusion;
  return glb.read(alone ?? accessor, inColors && alone === undefined ? Math.max("rgba".indexOf(channel), 0) : 0);
}

/** @param {Glb} glb @returns {BakeData} */
function readBake(glb) {
  const { json } = glb;
  const record = recordOf(json);
  if (record.version > LATEST_VERSION) throw new Error(`it has format version ${record.version}; update this package`);
  if (record.layout === undefined) throw new Error("it holds no bake; run gloam bake on it, after any other tool");

  /** @type {string[][]} */
  const meshNames = json.meshes.map((/** @type {any} */ _, /** @type {number} */ mesh) => targetNames(json, mesh));
  // In the order that they had before the bake gave them to more meshes.
  const ownNames = meshNames.flatMap((ofMesh, mesh) => ofMesh.slice(0, recordOf(json.meshes[mesh]).ownTargets));
  const names = [...new Set([...ownNames, ...meshNames.flat()])];
  /** @type {TargetData[]} */
  const targets = names.map((name) => ({ name, weight: 0, vertices: [], deltas: [] }));
  const meshTargets = meshNames.map((ofMesh) => ofMesh.map((name) => names.indexOf(name)));
  /** @type {Map<number, number>} */
  const sharers = new Map();
  for (const mesh of json.meshes.filter((/** @type {any} */ one) => recordOf(one).replaces === undefined)) {
    for (const { attributes } of mesh.primitives) sharers.set(attributes.POSITION, (sharers.get(attributes.POSITION) ?? 0) + 1);
  }

  /** @type {number[]} */
  const rest = [];
  /** @type {Surface[]} */
  const surfaces = [];
  for (const node of sceneNodes(json).map((index) => json.nodes[index]).filter((one) => one.mesh !== undefined)) {
    const mesh = json.meshes[node.mesh];
    const own = meshTargets[node.mesh].slice(0, recordOf(mesh).ownTargets);
    own.forEach((target, slot) => {
      const weight = (node.weights ?? mesh.weights)?.[slot] ?? 0;
      if (Math.abs(weight) > Math.abs(targets[target].weight)) targets[target].weight = weight;
    });
    for (const [index, primitive] of mesh.primitives.entries()) {
      const values = (primitive.mode ?? 4) >= 4 ? readValues(glb, primitive.attributes) : undefined;
      if (!values) continue;
      const triangles = readTriangles(glb, primitive);
      const trimmed = (sharers.get(primitive.attributes.POSITION) ?? 0) > MAX_WHOLE_COPIES;
      if (trimmed && !triangles) throw new Error("its shared vertices are compressed; use the file of gloam export");
      const vertices = trimmed && triangles ? [...new Set(triangles)].sort((a, b) => a - b) : consecutive(values.length);
      const { used, checksum } = topologyOf(triangles ?? []);
      const places = new Map(trimmed ? [...vertices].map((vertex, place) => [vertex, place]) : []);
      surfaces.push({
        node: node.name ?? "", mesh: mesh.name ?? "", primitive: index, firstVertex: rest.length,
        vertexCount: vertices.length, checksum, targets: own,
        used: used.length < vertices.length ? used.map((vertex) => places.get(vertex) ?? vertex) : [],
      });
      for (const [slot, target] of (record.layout === "static" ? [] : primitive.targets ?? []).entries()) {
        const deltas = readValues(glb, target);
        const into = targets[meshTargets[node.mesh][slot]];
        for (let place = 0; deltas && place < vertices.length; ++place) {
          if (deltas[vertices[place]] === 0) continue;
          into.vertices.push(rest.length + place);
          into.deltas.push(deltas[vertices[place]]);
        }
      }
      for (const vertex of vertices) rest.push(values[vertex]);
    }
  }
  return {
    rest, surfaces, targets, expressions: readExpressions(json, meshTargets),
    ...readCorrections(glb, record.corrections, surfaces, names),
  };
}

/** @param {Uint8Array} bytes @returns {BakeData} */
export function readGlb(bytes) {
  try {
    return readBake(new Glb(bytes));
  } catch (cause) {
    const reason = cause instanceof Error && cause.name === "Error" ? cause.message : "it is damaged";
    throw new Error(`cannot read the bake in this glTF file: ${reason}`, { cause });
  }
}
