// Finds a bake's surfaces among an engine's meshes: by their triangles, or else by where their vertices are.
import { VertexFinder } from "./nearest.js";
import { restPose } from "./rest_pose.js";
import { topologyOf } from "./topology.js";

/** @import { Bake, Surface } from "./bake.js" */
/** @import { Engine, MeshData } from "./engine.js" */

/**
 * @typedef {object} Match
 * @property {Surface[]} surfaces Several, if a tool has merged them.
 * @property {Uint32Array} places For each of the mesh's vertices, its place among the bake's values.
 * @property {boolean} [isCopy] Another mesh has the surface too, and gives its weights.
 */

/** The side of the square of texels that `--layout index` numbers. */
const INDEX_SIDE = 1024;

/** @type {WeakMap<Bake, VertexFinder>} */
const finders = new WeakMap();

/**
 * The ways to number a mesh's vertices that may be the bake's way. Those of `--layout index` come first, since a
 * reordering of a few triangles can leave the checksum as it was.
 * @param {MeshData} mesh
 */
function numberings(mesh) {
  const indices = mesh.indices();
  const spare = ["TEXCOORD_2", "TEXCOORD_3"].map(mesh.attribute).flatMap((uvs) => {
    if (!uvs) return [];
    /** @param {number} at */
    const texel = (at) => Math.min(Math.max(Math.floor(uvs[at] * INDEX_SIDE), 0), INDEX_SIDE - 1);
    const numbers = new Uint32Array(mesh.vertexCount).map((_, vertex) => texel(2 * vertex + 1) * INDEX_SIDE + texel(2 * vertex));
    const end = numbers.reduce((most, number) => Math.max(most, number + 1), 0);
    return [{ numbers, ...topologyOf(Uint32Array.from(indices, (vertex) => numbers[vertex]), end) }];
  });
  return [...spare, { numbers: undefined, ...topologyOf(indices, mesh.vertexCount) }];
}

/** Where a file's triangles are compressed, the mesh must have what the bake stored at each vertex.
 * @param {Bake} bake @param {Surface} surface @param {MeshData} mesh */
function fitsWithoutChecksum(bake, surface, mesh) {
  if (mesh.vertexCount !== surface.vertexCount) return false;
  const stored = bake.matching.stored[bake.surfaces.indexOf(surface)];
  for (const [semantic, expected] of stored ?? []) {
    const own = mesh.attribute(semantic);
    if (own) return expected.every((value, vertex) => Math.abs(own[vertex * own.length / expected.length] - value) < 0.02);
  }
  return !stored;
}

/**
 * The place of each of a mesh's vertices, if it has the surface's triangles. Unused vertices get the first.
 * @param {Bake} bake @param {Surface} surface @param {MeshData} mesh @param {ReturnType<typeof numberings>} ways
 */
function placesByTriangles(bake, surface, mesh, ways) {
  const { firstVertex, vertexCount, used, checksum } = surface;
  if (checksum === 0) {
    return fitsWithoutChecksum(bake, surface, mesh) ? new Uint32Array(vertexCount).map((_, vertex) => firstVertex + vertex) : undefined;
  }
  const way = ways.find((one) => one.checksum === checksum && one.used.length === (used.length || vertexCount));
  if (!way) return undefined;
  const ranks = new Uint32Array(way.used[way.used.length - 1] + 1);
  way.used.forEach((number, rank) => { ranks[number] = rank; });
  return new Uint32Array(mesh.vertexCount).map((_, vertex) => {
    const rank = ranks[way.numbers?.[vertex] ?? vertex] ?? 0;
    return firstVertex + (used[rank] ?? rank);
  });
}

/** Corrects and completes the matches of a bake that has its vertices' positions.
 * @param {Bake} bake @param {Engine} engine @param {Map<MeshData, Uint32Array>} used @param {Map<MeshData, Match>} matches */
function matchByPosition(bake, engine, used, matches) {
  const { vertices, nodes } = bake.matching;
  if (!vertices) return;
  const finder = finders.get(bake) ?? new VertexFinder(bake, vertices);
  finders.set(bake, finder);
  const place = restPose(engine, nodes);
  for (const [mesh, own] of used) {
    const placed = place(mesh);
    const match = matches.get(mesh);
    if (match && finder.agrees(placed, own, match.places)) continue;
    // If it finds nothing, the triangles decide: the mesh may have been moved or reshaped.
    const found = finder.find(placed, own, ({ node }) => mesh.hasName(node));
    if (found) matches.set(mesh, found);
  }
}

/**
 * Among surfaces with the same triangles, a mesh takes the one of its name, and else the next in order.
 * @param {Bake} bake @param {Engine} engine @param {MeshData[]} meshes Depth first.
 * @param {Map<Surface, MeshData>} holders The surfaces that other meshes have already. It gains the new ones.
 * @returns {Map<MeshData, Match>}
 */
export function matchMeshes(bake, engine, meshes, holders) {
  const ways = new Map(meshes.map((mesh) => [mesh, numberings(mesh)]));
  /** @type {Map<MeshData, Match>} */
  const matches = new Map();
  /** @type {((surface: Surface, mesh: MeshData, holder: MeshData | undefined) => boolean)[]} */
  const passes = [
    (surface, mesh, holder) => !holder && mesh.hasName(surface.node),
    (surface, mesh, holder) => !holder,
    // A copy of a mesh, unless it belongs to another skeleton.
    (surface, mesh, holder) => (mesh.geometry === holder?.geometry || (surface.node !== "" && mesh.hasName(surface.node))) &&
      mesh.skin()?.bones[0] === holder?.skin()?.bones[0],
  ];
  for (const mayPair of passes) {
    for (const [mesh, own] of ways) {
      for (const surface of matches.has(mesh) ? [] : bake.surfaces) {
        const places = mayPair(surface, mesh, holders.get(surface)) && placesByTriangles(bake, surface, mesh, own);
        if (!places) continue;
        matches.set(mesh, { surfaces: [surface], places, isCopy: holders.has(surface) });
        if (!holders.has(surface)) holders.set(surface, mesh);
        break;
      }
    }
  }
  matchByPosition(bake, engine, new Map([...ways].map(([mesh, own]) => [mesh, own[own.length - 1].used])), matches);
  return matches;
}

/** Why a surface has no mesh, and the cure. @param {Bake} bake @param {Surface} surface */
export function describeMisfit(bake, { node, mesh, primitive }) {
  const cure = bake.matching.vertices
    ? "Nor are its vertices where the bake has them. Use the bake of this very model, and attach it to the model's own root " +
      "before its parts move"
    : "Use the bake of this very model. If a tool such as gltfpack has reordered its vertices, open the file of gloam export";
  return `no mesh has the triangles of '${node || mesh}', primitive ${primitive}. ${cure}`;
}
