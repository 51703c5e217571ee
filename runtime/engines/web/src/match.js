// Finds a bake's surfaces among an engine's meshes.
import { topologyOf } from "./topology.js";

/** @import { Bake, Surface } from "./bake.js" */

/**
 * @typedef {object} MeshGeometry
 * @property {string} node The name of its glTF node.
 * @property {number} vertexCount
 * @property {ArrayLike<number>} indices Three for each triangle.
 * @property {((vertex: number) => [number, number])[]} spareUvs The sets that `--layout index` may have written.
 */

/** The side of the square of texels that `--layout index` numbers. */
const INDEX_SIDE = 1024;

/**
 * One way to number a mesh's vertices, which may be the bake's way.
 * @param {MeshGeometry} mesh @param {(vertex: number) => number} numberOf
 */
function numbering(mesh, numberOf) {
  return { mesh, numberOf, ...topologyOf(Array.from(mesh.indices, numberOf)) };
}

/** @param {ReturnType<typeof numbering>} candidate @param {Surface} surface */
function fits({ mesh, used, checksum }, surface) {
  if (surface.checksum === 0) return mesh.vertexCount === surface.vertexCount;
  return checksum === surface.checksum && used.length === (surface.used.length || surface.vertexCount);
}

/**
 * For each of a mesh's vertices, its place among the bake's values. Unused vertices get the first.
 * @param {ReturnType<typeof numbering>} candidate @param {Surface} surface
 */
function placesOf({ mesh, numberOf, used }, surface) {
  const ranks = new Map(used.map((number, rank) => [number, rank]));
  return Uint32Array.from({ length: mesh.vertexCount }, (_, vertex) => {
    const rank = surface.checksum === 0 ? vertex : ranks.get(numberOf(vertex)) ?? 0;
    return surface.firstVertex + (surface.used[rank] ?? rank);
  });
}

/**
 * Pairs surfaces with meshes that have the same triangles: by name among equals, and then in order.
 * A surface with no mesh of its name is one that the engine left out, such as a lower level of detail.
 * @param {Bake} bake @param {MeshGeometry[]} meshes Depth first.
 * @returns {{surface: Surface, mesh: number, places: Uint32Array}[]}
 */
export function matchSurfaces(bake, meshes) {
  let free = meshes.flatMap((mesh) => [
    // These come first, since a reordering of a few triangles can leave the checksum as it was.
    ...mesh.spareUvs.map((uvAt) => numbering(mesh, (vertex) => {
      const [column, row] = uvAt(vertex).map((coordinate) => Math.floor(coordinate * INDEX_SIDE));
      return row * INDEX_SIDE + column;
    })),
    numbering(mesh, (vertex) => vertex),
  ]);
  const unmatched = new Set(bake.surfaces);
  const matches = [];
  for (const byName of [true, false]) {
    for (const surface of unmatched) {
      const found = free.find((one) => fits(one, surface) && (!byName || one.mesh.node === surface.node));
      if (!found) continue;
      matches.push({ surface, mesh: meshes.indexOf(found.mesh), places: placesOf(found, surface) });
      free = free.filter(({ mesh }) => mesh !== found.mesh);
      unmatched.delete(surface);
    }
  }
  const changed = [...unmatched].find(({ node }) => matches.length === 0 || free.some(({ mesh }) => mesh.node === node && node !== ""));
  if (changed) {
    throw new Error(`the bake does not fit the model: no mesh has the triangles of '${changed.node || changed.mesh}', ` +
      `primitive ${changed.primitive}. Bake this very file; if a tool reorders its vertices, use --layout index`);
  }
  return matches;
}
