// A character in three.js, for either of its renderers. Each mesh has its values in a texture of its own, which the
// shader reads by the vertex's index. So no geometry is changed or copied, and clones share their morph textures.
import { DataTexture, FloatType, Matrix4, RGBAFormat } from "three";
import { Attachment } from "./attachment.js";
import { LEAST_SHOWN_OPACITY, SAME_NAME, keepLarger } from "./engine.js";
import { addThreeLights } from "./three_lights.js";
import { consecutive } from "./topology.js";

/** @import { AnimationAction, BufferAttribute, InterleavedBufferAttribute, Material, Mesh, Object3D, SkinnedMesh } from "three" */
/** @import { AttachOptions } from "./attachment.js" */
/** @import { Bake, Surface } from "./bake.js" */
/** @import { MeshData, Shading } from "./engine.js" */

/**
 * @typedef {AttachOptions & {actions?: Iterable<AnimationAction>}} ThreeOptions
 * `actions` are needed only for clips that were baked with --clip. The list is read each frame.
 */

/**
 * What differs between the renderers.
 * @typedef {object} Backend
 * @property {(material: Material) => void} patch Called before each draw, so it must be quick for a known material.
 * @property {(renderer: any, texture: DataTexture | null) => void} [select] Called before and after each draw.
 * @property {import("./three_lights.js").Reader} reader
 */

/** In vertices, each of which has three texels. */
export const TEXTURE_WIDTH = 512;

/** @type {Record<string, string>} */
const ATTRIBUTES = {
  POSITION: "position", NORMAL: "normal", JOINTS_0: "skinIndex", WEIGHTS_0: "skinWeight", TEXCOORD_2: "uv2", TEXCOORD_3: "uv3",
  COLOR_0: "color",
};

/** @typedef {{texture: DataTexture, geometry: object, before: (renderer: any) => void, after: (renderer: any) => void}} ShadedMesh */

/** @type {WeakMap<object, ShadedMesh>} */
const shaded = new WeakMap();
/** @type {WeakMap<object, Set<() => void>>} What each root does before a frame. */
const scans = new WeakMap();
/** @type {WeakSet<Function>} */
const wrappers = new WeakSet();

/** Null for a mesh that is not attached, which may share its material with one that is. @param {any} mesh */
export function textureOf(mesh) {
  const own = shaded.get(mesh);
  return own && own.geometry === mesh.geometry ? own.texture : null;
}

/**
 * Replaces a method by `wrap(method)`, unless that is done. Others assign to the same methods at any time, so it is
 * called again for each frame. Their code may call an earlier wrapper, so running two must do no harm.
 * @param {any} object @param {string} method @param {(own: any, object: any) => Function} wrap
 * @returns {boolean} Whether it was replaced.
 */
export function ensureWrapped(object, method, wrap) {
  if (wrappers.has(object[method])) return false;
  wrappers.add(object[method] = wrap(object[method], object));
  return true;
}

/** @param {(object: object, renderer: any) => void} action @returns {(own: Function, object: object) => Function} */
const andThen = (action) => (own, object) => /** @this {object} @param {any[]} rest */ function (...rest) {
  own.apply(this ?? object, rest);
  action(this ?? object, rest[0]);
};
const beforeDraw = andThen((mesh, renderer) => shaded.get(mesh)?.before(renderer));
const afterDraw = andThen((mesh, renderer) => shaded.get(mesh)?.after(renderer));
const beforeFrame = andThen((root) => scans.get(root)?.forEach((scan) => scan()));

/** @param {BufferAttribute | InterleavedBufferAttribute} attribute */
function readAttribute(attribute) {
  const { count, itemSize } = attribute;
  const numbers = new Float32Array(count * itemSize);
  // These undo interleaving and normalisation.
  [attribute.getX, attribute.getY, attribute.getZ, attribute.getW].slice(0, itemSize).forEach((get, component) => {
    for (let vertex = 0; vertex < count; ++vertex) numbers[vertex * itemSize + component] = get.call(attribute, vertex);
  });
  return numbers;
}

/** @param {Mesh & Partial<Pick<SkinnedMesh, "skeleton">>} mesh @returns {MeshData} */
function meshData(mesh) {
  const { geometry, morphTargetDictionary } = mesh;
  const { index, attributes: { position } } = geometry;
  // The primitives of a mesh that has several are the children of its node.
  const nodeName = mesh.userData.name ?? mesh.parent?.userData.name ?? mesh.name;
  return {
    node: mesh,
    geometry,
    isCurrent: () => mesh.geometry === geometry && geometry.index === index && geometry.attributes.position?.count === position.count &&
      mesh.morphTargetDictionary === morphTargetDictionary,
    hasName: (name) => name === nodeName,
    vertexCount: position.count,
    indices: () => index?.array ?? consecutive(position.count),
    attribute: (semantic) => {
      const attribute = geometry.attributes[ATTRIBUTES[semantic] ?? semantic.toLowerCase()];
      return attribute && readAttribute(attribute);
    },
    skin: () => mesh.skeleton && { bones: mesh.skeleton.bones, inverseBinds: mesh.skeleton.boneInverses.map(({ elements }) => elements) },
  };
}

/** A skinned mesh follows its bones, and not its node's scale. @param {Mesh & {isSkinnedMesh?: boolean}} mesh @param {Object3D} root */
function isShown(mesh, root) {
  for (let node = /** @type {Object3D | null} */ (mesh); node && node !== root; node = node.parent) {
    if (!node.visible || (!mesh.isSkinnedMesh && node.scale.lengthSq() === 0)) return false;
  }
  return [mesh.material].flat().some(({ visible, opacity, transparent, alphaTest }) =>
    visible && (opacity >= LEAST_SHOWN_OPACITY || !(transparent || alphaTest > 0)));
}

/** The loader puts a node's extras in userData. @param {Object3D | null} node @returns {unknown} */
const strength = (node) => node && (node.userData.gloam_strength ?? strength(node.parent));

/** @param {Mesh} mesh @param {Surface} surface @param {Bake} bake @returns {(weights: Float32Array) => void} */
function weightReader(mesh, surface, bake) {
  const slots = Object.entries(mesh.morphTargetDictionary ?? {});
  const combined = slots.map(([name, slot]) => ({ slot, binds: bake.expressions.find((one) => one.name === name) }));
  // The bake calls a target "Key 1 (lid)" if it has separated it from others of its name.
  const keepsNames = surface.targets.every((target, slot) =>
    slots.some(([name, own]) => own === slot && (bake.targets[target] === name || bake.targets[target].startsWith(`${name} (`))));
  // three-vrm's combineMorphs replaces the targets by one for each expression.
  if (!keepsNames && slots.length > 0 && combined.every(({ binds }) => binds)) {
    const sums = new Float32Array(bake.targets.length);
    return (weights) => {
      sums.fill(0);
      for (const { slot, binds } of combined) {
        binds?.targets.forEach((target, bind) => { sums[target] += (mesh.morphTargetInfluences?.[slot] || 0) * binds.weights[bind]; });
      }
      for (const target of surface.targets) keepLarger(weights, target, sums[target]);
    };
  }
  return (weights) => surface.targets.forEach((target, slot) => keepLarger(weights, target, mesh.morphTargetInfluences?.[slot]));
}

/** @param {Mesh} mesh @param {Object3D} root @param {Backend} backend @param {(renderer: any) => void} update @returns {Shading} */
function shade(mesh, root, { patch, select }, update) {
  const { geometry } = mesh;
  const count = Math.max(geometry.attributes.position.count, 1);
  const [width, height] = [Math.min(count, TEXTURE_WIDTH), Math.ceil(count / TEXTURE_WIDTH)];
  const darkness = new Float32Array(12 * width * height);
  // r180's WebGPURenderer fails on a texture that is used again after dispose().
  const makeTexture = () => Object.assign(new DataTexture(darkness, 3 * width, height, RGBAFormat, FloatType), { needsUpdate: true });

  // The GPU's copy also goes when the model is disposed of or leaves its scene. Drawing it again makes another.
  let isOnGpu = false;
  const free = () => {
    if (!isOnGpu) return;
    geometry.removeEventListener("dispose", free);
    root.removeEventListener("removed", free);
    state.texture.dispose();
    state.texture = makeTexture();
    isOnGpu = false;
  };
  const refresh = () => {
    ensureWrapped(mesh, "onBeforeRender", beforeDraw);
    ensureWrapped(mesh, "onAfterRender", afterDraw);
    if (Array.isArray(mesh.material)) mesh.material.forEach(patch);
    else patch(mesh.material);
  };
  /** @type {ShadedMesh} */
  const state = {
    texture: makeTexture(),
    geometry,
    before: (renderer) => {
      if (!isOnGpu) {
        geometry.addEventListener("dispose", free);
        root.addEventListener("removed", free);
        isOnGpu = true;
      }
      update(renderer);
      refresh();
      select?.(renderer, textureOf(mesh));
    },
    after: (renderer) => select?.(renderer, null),
  };
  shaded.set(mesh, state);
  refresh();
  return {
    darkness,
    tilts: darkness.subarray(4),
    details: darkness.subarray(8),
    stride: 12,
    upload: () => { state.texture.needsUpdate = true; },
    refresh,
    release: () => {
      shaded.delete(mesh);
      free();
    },
  };
}

/** @param {Object3D} root @param {Bake} bake @param {ThreeOptions} options @param {Backend} backend */
export function attachToObject(root, bake, options, backend) {
  if (!root?.isObject3D) throw new TypeError("attach needs an Object3D as its first argument, such as gltf.scene or vrm.scene");
  const matrix = new Matrix4();
  /** @type {WeakMap<object, number>} Which call of each renderer's render() the attachment was last updated for. */
  const updatedFor = new WeakMap();
  /** @type {any} The one that last drew it. */
  let lastRenderer;
  return new Attachment(bake, {
    root,
    children: (object) => object.children,
    // The loader changes names so that they can be animated, and keeps the file's.
    nameScore: (object, name) => ((object.userData.name ?? (name && object.name)) === name ? SAME_NAME : 0),
    isBone: (object) => object.isBone === true,
    isMesh: (object) => object.isMesh === true && object.geometry?.attributes.position !== undefined,
    isShown: (mesh) => isShown(mesh, root),
    strength,
    localMatrix: (node) => (node.matrixAutoUpdate ? matrix.compose(node.position, node.quaternion, node.scale) : node.matrix).elements,
    worldMatrix: (node) => {
      node.updateWorldMatrix(true, false);
      return node.matrixWorld.elements;
    },
    addLights: (sum, meshes) => addThreeLights(sum, bake, root, meshes, lastRenderer, backend.reader),
    driverOf: (node) => node,
    meshData,
    weightReader: (mesh, surface) => weightReader(mesh, surface, bake),
    // The first mesh to be drawn updates them all, after whatever the program has done for this frame.
    shade: (mesh, attachment) => shade(mesh, root, backend, (renderer) => {
      const call = () => renderer.info.calls ?? renderer.info.render.frame;
      lastRenderer = renderer;
      if (attachment.autoUpdate && updatedFor.get(renderer) !== call()) attachment.update();
      updatedFor.set(renderer, call());
    }),
    // A renderer updates the matrices before it draws, so a new mesh is known by its first frame.
    follow: (attachment, scan) => {
      const scanIfAutomatic = () => attachment.autoUpdate && scan();
      scans.set(root, (scans.get(root) ?? new Set()).add(scanIfAutomatic));
      ensureWrapped(root, "updateMatrixWorld", beforeFrame);
      return () => scans.get(root)?.delete(scanIfAutomatic);
    },
    clips: () => [...options.actions ?? []].filter((action) => action.isScheduled()).map((action) =>
      ({ name: action.getClip().name, seconds: action.time, factor: action.getEffectiveWeight() })),
  }, options);
}
