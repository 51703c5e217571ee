// Reads the bake in a glTF file of releases 1 and 2, which carries no .gloam file. It takes no new features.
import { DELTA_BYTES, findValues, occlusionSemantic, RECORD_BYTES, recordOf, VERTEX_BYTES } from "./glb.js";
import { readCorrections } from "./read_corrections.js";
import { readNodes, sceneOrder } from "./read_scene.js";
import { makeExpression, readExpressions } from "./read_vrm.js";
import { consecutive, topologyOf } from "./topology.js";

/** @import { StoredAttributes, Surface } from "./bake.js" */
/** @import { Glb } from "./glb.js" */
/** @import { Piece } from "./gloam_file.js" */
/** @import { BakeData, TargetData } from "./write_gloam.js" */

/** Where more primitives share a vertex buffer, each has only the vertices that it uses. */
const MAX_WHOLE_COPIES = 16;

/** Three for each triangle, or nothing if they are compressed. @param {Glb} glb @param {any} primitive */
function readTriangles(glb, { attributes, indices, mode = 4 }) {
  if (indices !== undefined && !glb.isPlain(indices)) return undefined;
  const list = indices === undefined ? consecutive(glb.json.accessors[attributes.POSITION].count) : glb.read(indices);
  if (mode === 4) return list;
  const triangles = new Uint32Array(3 * (list.length - 2));
  for (let index = 0; index + 2 < list.length; ++index) {
    triangles.set([list[mode === 5 ? index : 0], list[index + 1], list[index + 2]], 3 * index);
  }
  return triangles;
}

/** The names that the file gives a mesh's targets, gained ones too. @param {any} json @param {number} index @returns {string[]} */
function writtenNames(json, index) {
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
    return use > 1 ? `${name}#${use}` : name;
  });
}

/** The bake's targets, which of them each mesh has, and the expressions. @param {any} json */
function readTargets(json) {
  /** @type {any[]} */
  const meshes = json.meshes;
  const aliases = new Map(Object.entries(recordOf(json).aliases ?? {})
    .flatMap(([alias, names]) => names.map((/** @type {string} */ name) => [name, alias])));
  const written = meshes.map((_, mesh) => writtenNames(json, mesh));
  const meshNames = written.map((ofMesh, mesh) => ofMesh
    .map((name, slot) => recordOf(meshes[mesh]).targetNames?.[slot] ?? name)
    .map((name) => /** @type {string} */ (aliases.get(name) ?? name)));
  // In the order that they had before the bake gave them to more meshes.
  const ownNames = meshNames.flatMap((ofMesh, mesh) => ofMesh.slice(0, recordOf(meshes[mesh]).ownTargets));
  const indices = new Map([...new Set([...ownNames, ...meshNames.flat()])].map((name, index) => [name, index]));
  const meshTargets = meshNames.map((ofMesh) => ofMesh.map((name) => indices.get(name) ?? 0));

  // A name that the bake split into several targets sets them all.
  /** @type {Map<string, [number, number][]>} */
  const shared = new Map();
  meshes.forEach((mesh, index) => recordOf(mesh).targetNames?.forEach((/** @type {string} */ name, /** @type {number} */ slot) => {
    const old = written[index][slot];
    if (name !== old) shared.set(old, [...shared.get(old) ?? [], [meshTargets[index][slot], 1]]);
  }));
  const expressions = readExpressions(json, meshTargets);
  for (const name of [...shared.keys()].sort()) {
    const isTaken = indices.has(name) || aliases.has(name) || expressions.some((one) => one.name === name);
    if (!isTaken) expressions.push(makeExpression(name, shared.get(name) ?? []));
  }
  return { indices, meshTargets, expressions };
}

/**
 * The primitives that have triangles. All are charged for before the first is read.
 * @param {Glb} glb @param {ReturnType<typeof sceneOrder>} order
 */
function listSurfaces(glb, order) {
  const { json } = glb;
  /** @type {Map<number, number>} */
  const sharers = new Map();
  for (const mesh of json.meshes.filter((/** @type {any} */ one) => recordOf(one).replaces === undefined)) {
    for (const { attributes } of mesh.primitives) sharers.set(attributes.POSITION, (sharers.get(attributes.POSITION) ?? 0) + 1);
  }
  const { corrections } = recordOf(json);
  const mayTrim = !corrections || corrections.usedVertices === true;
  const surfaces = [];
  for (const node of order.map(({ index }) => json.nodes[index])) {
    for (const [index, primitive] of json.meshes[node.mesh]?.primitives.entries() ?? []) {
      const { attributes: { POSITION }, indices = POSITION, mode = 4, targets = [] } = primitive;
      glb.charge(RECORD_BYTES * (1 + targets.length));
      if (mode < 4 || POSITION === undefined) continue;
      const [vertexCount, cornerCount] = [POSITION, indices].map((accessor) => json.accessors[accessor].count);
      const trimmed = mayTrim && (sharers.get(POSITION) ?? 0) > MAX_WHOLE_COPIES;
      const kept = trimmed ? Math.min(vertexCount, cornerCount) : vertexCount;
      glb.charge(kept * (VERTEX_BYTES + DELTA_BYTES * targets.length) + 4 * vertexCount + (mode === 4 ? 4 : 16) * cornerCount);
      if (cornerCount >= 3) surfaces.push({ node, index, primitive, vertexCount, trimmed });
    }
  }
  return surfaces;
}

/**
 * A surface's triangles, and a function that reads the surface's own part of an attribute.
 * @param {Glb} glb @param {ReturnType<typeof listSurfaces>[0]} surface
 */
function readTopology(glb, { primitive, vertexCount, trimmed }) {
  const triangles = readTriangles(glb, primitive);
  if (trimmed && !triangles) throw new Error("its shared vertices are compressed; use the file of gloam export");
  const kept = trimmed ? Uint32Array.from(new Set(triangles)).sort() : undefined;
  const places = new Map(Array.from(kept ?? [], (vertex, place) => [vertex, place]));
  const { used, checksum } = topologyOf(triangles ?? [], vertexCount);
  const count = kept?.length ?? vertexCount;
  return {
    count, checksum,
    used: used.length < count ? Array.from(used, (vertex) => places.get(vertex) ?? vertex) : [],
    /** @param {[number, number]} place @param {boolean} mayBeSparse @returns {Omit<Piece, "first">} */
    own: (place, mayBeSparse) => {
      if (glb.json.accessors[place[0]].count !== vertexCount) throw new RangeError("the attributes of a primitive differ in length");
      if (mayBeSparse && !kept) return glb.readNonzero(...place);
      const column = glb.read(...place);
      return { values: kept ? Float32Array.from(kept, (vertex) => column[vertex]) : column };
    },
  };
}

/** What a mesh can be compared with where the checksum is not known. @param {Glb} glb @param {any} attributes */
function storedAttributes(glb, attributes) {
  return new Map([occlusionSemantic(glb.json), "NORMAL"]
    .filter((semantic) => recordOf(glb.json.accessors[attributes[semantic]]).added)
    .map((semantic) => [semantic, Float32Array.from(glb.read(attributes[semantic]))]));
}

/** @param {Glb} glb @returns {BakeData & {stored: (StoredAttributes | undefined)[]}} */
export function readGlb(glb) {
  const { json } = glb;
  const record = recordOf(json);
  const order = sceneOrder(json);
  const { indices, meshTargets, expressions } = readTargets(json);
  /** @type {TargetData[]} */
  const targets = [...indices.keys()].map((name) => ({ name, weight: 0, pieces: [] }));
  /** @type {Surface[]} */
  const surfaces = [];
  const rest = [];
  const stored = [];
  let first = 0;
  for (const surface of listSurfaces(glb, order)) {
    const { node, index, primitive } = surface;
    const mesh = json.meshes[node.mesh];
    const ownTargets = meshTargets[node.mesh].slice(0, recordOf(mesh).ownTargets);
    ownTargets.forEach((target, slot) => {
      const weight = (node.weights ?? mesh.weights)?.[slot] ?? 0;
      if (Math.abs(weight) > Math.abs(targets[target].weight)) targets[target].weight = weight;
    });
    const { count, used, own, checksum } = readTopology(glb, surface);
    surfaces.push({
      node: node.name ?? "", mesh: mesh.name ?? "", primitive: index, firstVertex: first, vertexCount: count, checksum,
      used, targets: ownTargets,
    });
    stored.push(checksum === 0 ? storedAttributes(glb, primitive.attributes) : undefined);
    const values = findValues(json, primitive.attributes);
    rest.push({ first, values: values ? own(values, false).values : new Float32Array(count).fill(1) });
    for (const [slot, target] of (record.layout === "static" ? [] : primitive.targets ?? []).entries()) {
      const deltas = findValues(json, target);
      if (deltas) targets[meshTargets[node.mesh][slot]].pieces.push({ first, ...own(deltas, true) });
    }
    first += count;
  }
  return {
    vertexCount: first, rest, surfaces, targets, expressions, stored,
    nodes: readNodes(json, order, record.corrections?.joints ?? []),
    ...readCorrections(glb, record.corrections, surfaces, indices),
  };
}
