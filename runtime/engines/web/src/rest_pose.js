// Where an engine's meshes are in the model's rest pose. Quantising a model changes its vertices, nodes and
// inverse binds, but not this.
import { SAME_NAME } from "./engine.js";
import { IDENTITY, copyAffine, invert, multiply } from "./transform.js";

/** @import { SceneNode } from "./bake.js" */
/** @import { Engine, MeshData } from "./engine.js" */

/** @typedef {{positions: Float64Array, normals: Float32Array | undefined}} PlacedVertices */

/** @param {ArrayLike<number>} matrix */
const affine = (matrix) => copyAffine(matrix, /** @type {number[]} */ ([]));

/** Adds `weight` times the transformed vector.
 * @param {number[]} m @param {number} weight @param {ArrayLike<number>} from @param {number} at
 * @param {Float64Array | Float32Array} to */
function addTransformed(m, weight, from, at, to) {
  for (let row = 0; row < 3; ++row) {
    to[at + row] += weight * (m[row] * from[at] + m[3 + row] * from[at + 1] + m[6 + row] * from[at + 2] + m[9 + row]);
  }
}

/** The inverse transpose, without a translation. @param {number[]} transform */
function normalTransform(transform) {
  const inverse = invert(transform);
  return IDENTITY.map((_, entry) => (entry < 9 ? inverse[3 * (entry % 3) + Math.floor(entry / 3)] : 0));
}

/**
 * @param {Engine} engine @param {SceneNode[]} nodes The file's. Bones take their transforms, so they may be posed.
 * @returns {(mesh: MeshData) => PlacedVertices} In the space of the engine's root.
 */
export function restPose(engine, nodes) {
  /** @type {Map<any, number[]>} */
  const transforms = new Map([[engine.root, IDENTITY]]);
  for (const [parent, transform] of transforms) {
    for (const child of engine.children(parent)) {
      const named = engine.isBone(child) ? nodes.filter(({ name }) => name && engine.nameScore(child, name) === SAME_NAME) : [];
      // A tool that flattens the hierarchy gives a bone the transform of the parent that it takes away.
      const hasOwnParent = named.length === 1 && named[0].parent >= 0 && engine.nameScore(parent, nodes[named[0].parent].name) > 0;
      const isOwnRoot = named.length === 1 && named[0].parent < 0 && parent === engine.root;
      transforms.set(child, multiply(transform, hasOwnParent || isOwnRoot ? named[0].rest : affine(engine.localMatrix(child))));
    }
  }
  return (mesh) => {
    const [points, directions, joints, weights] = ["POSITION", "NORMAL", "JOINTS_0", "WEIGHTS_0"].map(mesh.attribute);
    const skin = joints && weights && mesh.skin();
    const matrices = skin
      ? skin.bones.map((bone, index) => multiply(transforms.get(bone) ?? IDENTITY, affine(skin.inverseBinds[index])))
      : [transforms.get(mesh.node) ?? IDENTITY];
    const normalMatrices = matrices.map(normalTransform);
    const positions = new Float64Array(3 * mesh.vertexCount);
    const normals = directions && new Float32Array(positions.length);
    for (let vertex = 0; points && vertex < mesh.vertexCount; ++vertex) {
      const at = 3 * vertex;
      for (let slot = 4 * vertex; slot < 4 * vertex + (skin ? 4 : 1); ++slot) {
        const joint = skin ? joints[slot] : 0;
        const weight = skin ? weights[slot] : 1;
        if (weight === 0 || !matrices[joint]) continue;
        addTransformed(matrices[joint], weight, points, at, positions);
        if (normals) addTransformed(normalMatrices[joint], weight, directions, at, normals);
      }
      if (!normals) continue;
      const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]);
      for (let axis = at; axis < at + 3; ++axis) normals[axis] = normals[axis] / length || 0;
    }
    return { positions, normals };
  };
}
