// What the package needs of an engine. A node is one of the engine's own objects.

/** @import { Attachment } from "./attachment.js" */
/** @import { PlayingClip, Surface } from "./bake.js" */
/** @import { LightSum } from "./lights.js" */

/**
 * A mesh with the geometry that it has now.
 * @typedef {object} MeshData
 * @property {any} node
 * @property {object} geometry Meshes that share their vertices have the same one.
 * @property {() => boolean} isCurrent False once the geometry or the morph targets were replaced.
 * @property {(name: string) => boolean} hasName Whether it may be a primitive of the glTF node of that name.
 * @property {number} vertexCount
 * @property {() => ArrayLike<number>} indices Three for each triangle.
 * @property {(semantic: string) => ArrayLike<number> | undefined} attribute By glTF's name, vertex after vertex.
 * @property {() => {bones: any[], inverseBinds: ArrayLike<number>[]} | undefined} skin With 4 x 4 matrices.
 */

/**
 * Draws one mesh with occlusion.
 * @typedef {object} Shading
 * @property {Float32Array} darkness For each vertex, the shares that are lost: of the indirect light's red, green and
 *   blue, and of the direct light. So zeros change nothing.
 * @property {Float32Array} tilts For each vertex, its tilt in world space, and 1 - occlusion.
 * @property {Float32Array} details For each vertex: the value at which it shows its material's occlusion map unchanged;
 *   how much of the map's detail indirect and direct light get; and 1 if the map is the bake's, and so not the engine's to apply.
 * @property {number} stride From one vertex to the next, in all three.
 * @property {() => void} upload
 * @property {() => void} refresh Follows a change of material.
 * @property {() => void} release
 */

/**
 * A character in one engine.
 * @typedef {object} Engine
 * @property {any} root
 * @property {(node: any) => readonly any[]} children
 * @property {(node: any, name: string) => number} nameScore {@link SAME_NAME} if a node has that name in the file, less
 *   if it may have been renamed from it, and else 0.
 * @property {(node: any) => boolean} isBone
 * @property {(node: any) => boolean} isMesh
 * @property {(node: any) => boolean} isShown Of a mesh: it is visible, has a scale, and is not clear.
 * @property {(node: any) => unknown} strength A mesh's `gloam_strength`, or that of the nearest ancestor that has one.
 * @property {(node: any) => ArrayLike<number>} localMatrix 4 x 4, valid until the next call.
 * @property {(node: any) => ArrayLike<number>} worldMatrix Likewise.
 * @property {(sum: LightSum, meshes: any[]) => void} addLights Those of the scene, as they reach these meshes.
 * @property {(node: any, name: string) => any} driverOf The node that moves the skin in this joint's place.
 * @property {(node: any) => MeshData} meshData
 * @property {(node: any, surface: Surface) => (weights: Float32Array) => void} weightReader Its result puts in the
 *   mesh's morph weights with {@link keepLarger}.
 * @property {(node: any, attachment: Attachment) => Shading} shade
 * @property {(attachment: Attachment, scan: () => void) => () => void} follow Arranges for an update before each frame
 *   is drawn, and returns the function that ends that. `scan` only looks for new meshes.
 * @property {() => PlayingClip[]} clips
 */

export const SAME_NAME = 3;
/** A material that is less opaque is hidden. */
export const LEAST_SHOWN_OPACITY = 0.01;

/** Where meshes give a target different weights, the largest counts.
 * @param {Float32Array} weights @param {number} target @param {number | undefined} weight */
export function keepLarger(weights, target, weight = 0) {
  if (Math.abs(weight) > Math.abs(weights[target]) && Number.isFinite(weight)) weights[target] = weight;
}

/** The root and all under it, depth first. @param {Engine} engine @returns {any[]} */
export function descendants({ root, children }) {
  const found = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop();
    found.push(node);
    const own = children(node);
    for (let child = own.length - 1; child >= 0; --child) pending.push(own[child]);
  }
  return found;
}

/** For what goes wrong while a frame is drawn, where an exception would stop the whole scene. @param {string} text */
export function warn(text) {
  console.warn(`gloam: ${text}`);
}
