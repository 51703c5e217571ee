// Finds a bake's vertices by position and normal, which survives a tool that reorders, merges, quantises or
// simplifies the meshes.

/** @import { Bake, RestVertices, Surface } from "./bake.js" */
/** @import { PlacedVertices } from "./rest_pose.js" */

// Distances are in the steps of the bake's positions, of which 65,534 span the model.
/** Positions of 11 bits, the coarsest in common use, are off by at most 28. */
const MAX_DISTANCE = 48;
const CELL = 2 * MAX_DISTANCE;
/** The usual errors: of a position of 14 bits, and of a normal of 8. Each counts 1 in a score. */
const [POSITION_ERROR, NORMAL_ERROR] = [6, 0.03];
/** Enough to decide between surfaces whose vertices coincide, as at a seam. */
const PENALTY = 2;

/** @param {number} x @param {number} y @param {number} z */
const hashCell = (x, y, z) => (Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791)) >>> 0;

export class VertexFinder {
  #surfaces;
  #vertices;
  /** A hashed grid of the used vertices: the first of each bucket, and the next of each vertex; or -1. */
  #heads;
  #next;
  #surfaceOf;

  /** @param {Bake} bake @param {RestVertices} vertices */
  constructor({ surfaces, vertexCount }, vertices) {
    this.#surfaces = surfaces;
    this.#vertices = vertices;
    this.#heads = new Int32Array(2 * vertexCount + 1).fill(-1);
    this.#next = new Int32Array(vertexCount);
    this.#surfaceOf = new Int32Array(vertexCount).fill(-1);
    /** @param {number} at */
    const cell = (at) => Math.floor(vertices.positions[at] / CELL);
    surfaces.forEach(({ firstVertex, vertexCount: count, used }, surface) => {
      for (let rank = 0; rank < (used.length || count); ++rank) {
        const place = firstVertex + (used[rank] ?? rank);
        if (this.#surfaceOf[place] >= 0) continue;
        const bucket = hashCell(cell(3 * place), cell(3 * place + 1), cell(3 * place + 2)) % this.#heads.length;
        this.#next[place] = this.#heads[bucket];
        this.#heads[bucket] = place;
        this.#surfaceOf[place] = surface;
      }
    });
  }

  /** Whether each used vertex of a mesh is where its place in the bake is, and faces that way.
   * @param {PlacedVertices} mesh @param {Uint32Array} used @param {Uint32Array} places */
  agrees(mesh, used, places) {
    return used.every((vertex) => this.#score(mesh, vertex, places[vertex]) < (2 * MAX_DISTANCE / POSITION_ERROR) ** 2);
  }

  /**
   * Each used vertex's place in the bake, and the surfaces that the mesh is made of. Nothing, if one has no place.
   * @param {PlacedVertices} mesh @param {Uint32Array} used @param {(surface: Surface) => boolean} isLikely
   */
  find(mesh, used, isLikely) {
    const places = new Uint32Array(mesh.positions.length / 3);
    let surfaces = this.#surfaces.filter(isLikely);
    // The second pass prefers the surfaces that the first has found.
    for (let pass = 0; pass < 2; ++pass) {
      const likely = new Set(surfaces);
      const penalties = this.#surfaces.map((surface) => (likely.has(surface) ? 0 : PENALTY));
      const votes = penalties.map(() => 0);
      for (const vertex of used) {
        const place = this.#nearest(mesh, vertex, penalties);
        if (place < 0) return undefined;
        places[vertex] = place;
        ++votes[this.#surfaceOf[place]];
      }
      surfaces = this.#surfaces.filter((one, index) => 2 * votes[index] >= Math.min(used.length, one.used.length || one.vertexCount));
    }
    // A part that is scaled to a point at rest cannot be told from its neighbours.
    const isCollapsed = used.every((vertex) => places[vertex] === places[used[0]]);
    return isCollapsed ? undefined : { places, surfaces };
  }

  /** @param {PlacedVertices} mesh @param {number} vertex @param {number} axis */
  #coordinate(mesh, vertex, axis) {
    return (mesh.positions[3 * vertex + axis] - this.#vertices.centre[axis]) / this.#vertices.positionScale;
  }

  /** The sum of the squared errors, or Infinity if it is too far. @param {PlacedVertices} mesh @param {number} vertex @param {number} place */
  #score(mesh, vertex, place) {
    const { positions, normals, normalScale } = this.#vertices;
    let distance = 0;
    let turn = 0;
    for (let axis = 0; axis < 3; ++axis) {
      distance += (this.#coordinate(mesh, vertex, axis) - positions[3 * place + axis]) ** 2;
      if (mesh.normals) turn += (mesh.normals[3 * vertex + axis] - normalScale * normals[3 * place + axis]) ** 2;
    }
    return distance <= MAX_DISTANCE ** 2 ? distance / POSITION_ERROR ** 2 + turn / NORMAL_ERROR ** 2 : Infinity;
  }

  /** @param {PlacedVertices} mesh @param {number} vertex @param {number[]} penalties For each surface. */
  #nearest(mesh, vertex, penalties) {
    const [x, y, z] = [0, 1, 2].map((axis) => Math.floor((this.#coordinate(mesh, vertex, axis) - MAX_DISTANCE) / CELL));
    let nearest = -1;
    let least = Infinity;
    for (let corner = 0; corner < 8; ++corner) {
      const bucket = hashCell(x + (corner & 1), y + ((corner >> 1) & 1), z + (corner >> 2)) % this.#heads.length;
      for (let place = this.#heads[bucket]; place >= 0; place = this.#next[place]) {
        const score = this.#score(mesh, vertex, place) + penalties[this.#surfaceOf[place]];
        if (score < least) [nearest, least] = [place, score];
      }
    }
    return nearest;
  }
}
