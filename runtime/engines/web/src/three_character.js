// A character in three.js, for either of its renderers.
import { BufferAttribute, BufferGeometry, Matrix4 } from "three";
import { Attachment, copyAffine, keepLarger } from "./attachment.js";
import { consecutive } from "./topology.js";

/** @import { AnimationAction, Material, Mesh, Object3D } from "three" */
/** @import { BoundMesh, Strengths } from "./attachment.js" */
/** @import { Bake, Surface } from "./bake.js" */

/**
 * @typedef {Strengths & {actions?: Iterable<AnimationAction>}} ThreeOptions
 * `actions` are needed only for clips that were baked with --clip. The list is read each frame.
 */

/** A mesh without it reads 0, and so loses no light: materials may be shared with any mesh. */
export const ATTRIBUTE = "gloamDarkness";

/** The loader changes names so that they can be animated, and keeps the file's. @param {Object3D} object */
const fileName = (object) => object.userData.name ?? object.name;

/** Clones share their geometry, so each mesh gets one of its own that shares all other attributes.
 * @param {BufferGeometry} source @param {BufferAttribute} darkness */
function withAttribute(source, darkness) {
  const { name, index, morphAttributes, morphTargetsRelative, groups, drawRange, boundingBox, boundingSphere, userData } = source;
  return Object.assign(new BufferGeometry(), {
    name, index, morphTargetsRelative, groups, drawRange, boundingBox, boundingSphere, userData,
    morphAttributes: { ...morphAttributes }, attributes: { ...source.attributes, [ATTRIBUTE]: darkness },
  });
}

/** @param {Mesh} mesh @param {Surface} surface @param {Bake} bake @returns {BoundMesh["addWeights"]} */
function weightReader(mesh, surface, bake) {
  const slots = Object.entries(mesh.morphTargetDictionary ?? {});
  const combined = slots.map(([name, slot]) => ({ slot, binds: bake.expressions.find((one) => one.name === name) }));
  const keepsNames = surface.targets.every((target, slot) => mesh.morphTargetDictionary?.[bake.targets[target]] === slot);
  // three-vrm's combineMorphs replaces the targets by one for each expression.
  if (!keepsNames && slots.length > 0 && combined.every(({ binds }) => binds)) {
    const sums = new Float32Array(bake.targets.length);
    return (weights) => {
      sums.fill(0);
      for (const { slot, binds } of combined) {
        binds?.targets.forEach((target, bind) => { sums[target] += (mesh.morphTargetInfluences?.[slot] ?? 0) * binds.weights[bind]; });
      }
      for (const target of surface.targets) keepLarger(weights, target, sums[target]);
    };
  }
  return (weights) => surface.targets.forEach((target, slot) => keepLarger(weights, target, mesh.morphTargetInfluences?.[slot] ?? 0));
}

/** @param {Mesh} mesh @param {Surface} surface @param {Bake} bake @param {(material: Material) => void} patch
 * @returns {BoundMesh} */
function bindMesh(mesh, surface, bake, patch) {
  const darkness = new Float32Array(2 * mesh.geometry.attributes.position.count);
  const attribute = new BufferAttribute(darkness, 2);
  const geometry = withAttribute(mesh.geometry, attribute);
  mesh.geometry = geometry;
  return {
    darkness,
    upload: () => { attribute.needsUpdate = true; },
    addWeights: weightReader(mesh, surface, bake),
    refresh: () => {
      [mesh.material].flat().forEach(patch);
      return mesh.geometry === geometry;
    },
    release: () => {
      // The attribute stays, since a renderer has made its pipeline for it.
      darkness.fill(0);
      attribute.needsUpdate = true;
    },
  };
}

/** @param {Object3D} root @param {(object: Object3D) => boolean} isWanted */
function descendants(root, isWanted) {
  /** @type {Object3D[]} */
  const found = [];
  root.traverse((object) => isWanted(object) && found.push(object));
  return found;
}

/**
 * @param {Object3D} root @param {Bake} bake @param {ThreeOptions} options
 * @param {(material: Material) => void} patch Called for every material each frame, so it must be quick for a known one.
 */
export function attachToObject(root, bake, options, patch) {
  const matrix = new Matrix4();
  return new Attachment(bake, {
    meshes: () => /** @type {Mesh[]} */ (descendants(root, (object) => "isMesh" in object)).map((mesh) => {
      const { index, attributes: { position, uv2, uv3 } } = mesh.geometry;
      return {
        // The primitives of a mesh that has several are the children of its node.
        node: mesh.userData.name ?? mesh.parent?.userData.name ?? mesh.name,
        vertexCount: position.count,
        indices: index?.array ?? consecutive(position.count),
        spareUvs: [uv2, uv3].filter(Boolean).map((uv) => (vertex) => [uv.getX(vertex), uv.getY(vertex)]),
        bind: (surface) => bindMesh(mesh, surface, bake, patch),
      };
    }),
    joint: (name) => {
      const named = descendants(root, (object) => fileName(object) === name);
      const node = named.find((object) => "isBone" in object) ?? named[0];
      return node && ((transforms, first) => {
        const local = node.matrixAutoUpdate ? matrix.compose(node.position, node.quaternion, node.scale) : node.matrix;
        copyAffine(local.elements, transforms, first);
      });
    },
    clips: () => [...options.actions ?? []].filter((action) => action.isScheduled()).map((action) =>
      ({ name: action.getClip().name, seconds: action.time, factor: action.getEffectiveWeight() })),
  }, options);
}
