/**
 * The vertices that a mesh's triangles use, ascending, and the checksum of docs/gloam-file.md.
 * @param {ArrayLike<number>} indices Three for each triangle.
 * @param {number} vertexCount Above every index.
 * @returns {{used: Uint32Array, checksum: number}}
 */
export function topologyOf(indices, vertexCount) {
  const corners = new Uint32Array(vertexCount);
  for (let first = 0; first + 2 < indices.length; first += 3) {
    const a = indices[first], b = indices[first + 1], c = indices[first + 2];
    if (a === b || b === c || c === a) continue;
    ++corners[a];
    ++corners[b];
    ++corners[c];
  }
  let count = 0;
  let checksum = 0;
  for (let vertex = 0; vertex < vertexCount; ++vertex) {
    if (corners[vertex] === 0) continue;
    const hash = Math.imul(count + 1, 2654435761);
    checksum = (checksum + Math.imul(corners[vertex], hash ^ (hash >>> 15))) | 0;
    corners[count++] = vertex; // The counts before this vertex are no longer needed.
  }
  return { used: corners.subarray(0, count), checksum: checksum >>> 0 };
}

/** The indices of a mesh that has none. @param {number} length */
export function consecutive(length) {
  const indices = new Uint32Array(length);
  for (let index = 0; index < length; ++index) indices[index] = index;
  return indices;
}
