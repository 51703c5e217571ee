/**
 * The vertices that a mesh's triangles use, ascending, and the checksum of docs/gloam-file.md.
 * @param {ArrayLike<number>} indices Three for each triangle.
 * @returns {{used: number[], checksum: number}}
 */
export function topologyOf(indices) {
  /** @type {Map<number, number>} */
  const corners = new Map();
  for (let first = 0; first + 2 < indices.length; first += 3) {
    const [a, b, c] = [indices[first], indices[first + 1], indices[first + 2]];
    if (a === b || b === c || c === a) continue;
    for (const vertex of [a, b, c]) corners.set(vertex, (corners.get(vertex) ?? 0) + 1);
  }
  const used = [...corners.keys()].sort((a, b) => a - b);
  let checksum = 0;
  used.forEach((vertex, rank) => {
    const hash = Math.imul(rank + 1, 2654435761);
    checksum = (checksum + Math.imul(corners.get(vertex) ?? 0, hash ^ (hash >>> 15))) >>> 0;
  });
  return { used, checksum };
}

/** The indices of a mesh that has none. @param {number} length */
export function consecutive(length) {
  return Uint32Array.from({ length }, (_, index) => index);
}
