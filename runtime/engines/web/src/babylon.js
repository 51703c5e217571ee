// gloam in Babylon.js, for PBRMaterial in WebGL.
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { Attachment } from "./attachment.js";
import { addBabylonLights } from "./babylon_lights.js";
import { LEAST_SHOWN_OPACITY, SAME_NAME, keepLarger, warn } from "./engine.js";
import { DETAIL_GLSL, REFLECTED_GLSL } from "./lights.js";
import { consecutive } from "./topology.js";

/** @import { AbstractMesh, AnimationGroup, Material, MaterialDefines, Mesh, Node, Scene, TransformNode } from "@babylonjs/core" */
/** @import { AttachOptions } from "./attachment.js" */
/** @import { Bake } from "./bake.js" */
/** @import { MeshData, Shading } from "./engine.js" */

/**
 * @typedef {AttachOptions & {animationGroups?: Iterable<AnimationGroup>}} BabylonOptions
 * `animationGroups` are needed only for clips that were baked with --clip. The list is read each frame.
 */

/** @type {Record<string, string>} */
const KINDS = {
  POSITION: "position", NORMAL: "normal", JOINTS_0: "matricesIndices", WEIGHTS_0: "matricesWeights", TEXCOORD_2: "uv3",
  TEXCOORD_3: "uv4", COLOR_0: "color",
};
const ATTRIBUTE = "gloamDarkness";
const TILT = "gloamTilt";
const DETAIL = "gloamDetail";
const VARYINGS = "varying vec4 vGloamDarkness;\nvarying vec4 vGloamTilt;\nvarying vec4 vGloamDetail;\n";

/** @param {string} code */
const ifGloam = (code) => `\n#ifdef GLOAM\n${code}\n#endif\n`;

// Babylon.js must leave a bake's map alone, or its shadows would count twice.
const MAP_CODE = `
  vec4 gloamLost = vGloamDarkness, gloamOpening = vGloamTilt;
  #ifdef AMBIENT
    gloamAddDetail(aoOut.ambientOcclusionColor.r, vGloamDetail, gloamLost, gloamOpening);
    aoOut.ambientOcclusionColor = mix(aoOut.ambientOcclusionColor, vec3(1.0), vGloamDetail.w);
  #endif`;

// Scaling aoOut would be shorter, but it darkens direct light too.
const FRAGMENT_CODE = `
  vec4 gloamLight = max(1.0 - gloamLost, 0.0);
  finalAmbient *= gloamLight.rgb;
  #ifdef UNLIT
    finalDiffuse *= gloamLight.rgb;
  #else
    finalDiffuse *= gloamLight.a;
    #ifdef SPECULARTERM
      finalSpecularScaled *= gloamLight.a;
    #endif
    #ifdef SHEEN
      finalSheenScaled *= gloamLight.a;
    #endif
    #ifdef CLEARCOAT
      finalClearCoatScaled *= gloamLight.a;
    #endif
    #ifdef REFLECTION
      finalIrradiance *= gloamLight.rgb;
      finalRadianceScaled *= gloamReflected(gloamOpening, normalW, viewDirectionW, roughness);
      #if defined(SHEEN) && defined(ENVIRONMENTBRDF)
        sheenOut.finalSheenRadianceScaled *= gloamReflected(gloamOpening, normalW, viewDirectionW, 1.0);
      #endif
      #ifdef CLEARCOAT
        clearcoatOut.finalClearCoatRadianceScaled *=
          gloamReflected(gloamOpening, clearcoatOut.clearCoatNormalW, viewDirectionW, clearcoatOut.clearCoatRoughness);
      #endif
    #endif
  #endif`;

/** It acts only on meshes that have the attribute, so the material may be shared with any. */
class OcclusionPlugin extends MaterialPluginBase {
  /** @param {Material} material */
  constructor(material) {
    super(material, "Gloam", 200, { GLOAM: false }, true, true);
    this.doNotSerialize = true; // A cloned material gets its own when it is next drawn.
  }

  getClassName() {
    return "GloamOcclusionPlugin";
  }

  /** @param {MaterialDefines} defines @param {Scene} _ @param {AbstractMesh} mesh */
  prepareDefines(defines, _, mesh) {
    defines.GLOAM = mesh.isVerticesDataPresent(ATTRIBUTE);
  }

  /** @param {string[]} attributes @param {Scene} _ @param {AbstractMesh} mesh */
  getAttributes(attributes, _, mesh) {
    if (mesh.isVerticesDataPresent(ATTRIBUTE)) attributes.push(ATTRIBUTE, TILT, DETAIL);
  }

  /** @param {string} stage @returns {Record<string, string>} */
  getCustomCode(stage) {
    return stage === "vertex" ? {
      CUSTOM_VERTEX_DEFINITIONS: ifGloam(`attribute vec4 ${ATTRIBUTE};\nattribute vec4 ${TILT};\nattribute vec4 ${DETAIL};\n${VARYINGS}`),
      CUSTOM_VERTEX_MAIN_END: ifGloam(`vGloamDarkness = ${ATTRIBUTE};\nvGloamTilt = ${TILT};\nvGloamDetail = ${DETAIL};`),
    } : {
      CUSTOM_FRAGMENT_DEFINITIONS: ifGloam(VARYINGS + REFLECTED_GLSL + DETAIL_GLSL),
      "!aoOut=ambientOcclusionBlock\\([^;]*;": `$0${ifGloam(MAP_CODE)}`,
      CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: ifGloam(FRAGMENT_CODE),
    };
  }
}

/** @type {WeakSet<Material>} */
const refused = new WeakSet();

/** @param {Material | null} material */
function patch(material) {
  if (!material || material.pluginManager?.getPlugin("Gloam") || refused.has(material)) return;
  if (material.getClassName().startsWith("PBR")) {
    new OcclusionPlugin(material);
  } else {
    refused.add(material);
    warn(`the material '${material.name}' gets no occlusion: it is a ${material.getClassName()}; use a PBRMaterial`);
  }
}

/** @type {WeakMap<object, object>} For each geometry that was copied for a clone, the one that it shared. */
const originals = new WeakMap();

/** @param {Mesh} mesh @returns {object} */
const sharedGeometry = ({ geometry }) => (geometry && originals.get(geometry)) ?? geometry ?? {};

/** @param {Mesh} mesh @returns {Shading} */
function shade(mesh) {
  const [darkness, tilts, details] = [0, 1, 2].map(() => new Float32Array(4 * mesh.getTotalVertices()));
  const attributes = Object.entries({ [ATTRIBUTE]: darkness, [TILT]: tilts, [DETAIL]: details });
  const addAttributes = () => attributes.forEach(([kind, values]) => mesh.setVerticesData(kind, values, true, 4));
  const shared = sharedGeometry(mesh);
  // Clones share their geometry. The copy goes with the mesh, and morph targets are no part of it.
  const ownGeometry = () => {
    mesh.makeGeometryUnique();
    if (mesh.geometry) originals.set(mesh.geometry, shared);
  };
  ownGeometry();
  addAttributes();
  mesh.material?.markDirty();
  return {
    darkness,
    tilts,
    details,
    stride: 4,
    upload: () => attributes.forEach(([kind, values]) => mesh.updateVerticesData(kind, values)),
    refresh: () => {
      // A clone that was made since would show this mesh's values.
      if ((mesh.geometry?.meshes.length ?? 0) > 1) {
        const { geometry } = mesh;
        ownGeometry();
        attributes.forEach(([kind]) => geometry?.removeVerticesData(kind));
        geometry?.meshes.forEach((other) => other.material?.markDirty());
        addAttributes();
      }
      const { material } = /** @type {{material: Material & {subMaterials?: Material[]} | null}} */ (mesh);
      (material?.subMaterials ?? [material]).forEach(patch);
    },
    release: () => {
      if (mesh.isDisposed() || sharedGeometry(mesh) !== shared) return;
      attributes.forEach(([kind]) => mesh.removeVerticesData(kind));
      mesh.material?.markDirty();
    },
  };
}

/** The loader numbers a node's primitives. A clone's name has the original's in it, mostly at its end.
 * @param {{name: string}} node @param {string} name */
function nameScore(node, name) {
  const own = node.name.replace(/^Clone of /, "").replace(/_primitive\d+$/, "");
  if (name === "") return /node\d+/.test(own) ? SAME_NAME : 0;
  return own === name ? SAME_NAME : own.endsWith(name) ? 2 : Number(own.includes(name));
}

/** @param {Mesh} mesh @param {Bake} bake @returns {MeshData} */
function meshData(mesh, bake) {
  const geometry = sharedGeometry(mesh);
  const [vertexCount, indexCount] = [mesh.getTotalVertices(), mesh.getTotalIndices()];
  // Of the baked names that a clone's name has in it, the likeliest and longest.
  const [nodeName] = bake.surfaces.map(({ node }) => node).filter((name) => nameScore(mesh, name) > 0)
    .sort((a, b) => nameScore(mesh, b) - nameScore(mesh, a) || b.length - a.length);
  return {
    node: mesh,
    geometry,
    isCurrent: () => sharedGeometry(mesh) === geometry && mesh.getTotalVertices() === vertexCount && mesh.getTotalIndices() === indexCount,
    hasName: (name) => name === nodeName && nameScore(mesh, name) > 1,
    vertexCount,
    indices: () => (mesh.isUnIndexed ? consecutive(vertexCount) : mesh.getIndices() ?? []),
    attribute: (semantic) => (semantic in KINDS && mesh.getVerticesData(KINDS[semantic])) || undefined,
    skin: () => {
      const bones = mesh.skeleton?.bones.filter((bone) => bone.getIndex() >= 0).sort((a, b) => a.getIndex() - b.getIndex());
      return bones && {
        bones: bones.map((bone) => bone.getTransformNode()), inverseBinds: bones.map((bone) => bone.getAbsoluteInverseBindMatrix().m),
      };
    },
  };
}

/** A skinned mesh follows its bones, and not its node's scale. @param {Mesh} mesh @param {Node} root */
function isShown(mesh, root) {
  for (let node = /** @type {TransformNode | null} */ (mesh); node && node !== root; node = /** @type {TransformNode} */ (node.parent)) {
    if (!node.isEnabled(false) || (!mesh.skeleton && node.scaling?.lengthSquared() === 0)) return false;
  }
  const alpha = mesh.material?.transparencyMode === 0 ? 1 : mesh.material?.alpha ?? 1; // 0 is opaque.
  return mesh.isVisible && mesh.visibility * alpha >= LEAST_SHOWN_OPACITY;
}

/** The loader puts a node's extras in its metadata. @param {Node | null} node @returns {unknown} */
const strength = (node) => node && (node.metadata?.gloam_strength ?? node.metadata?.gltf?.extras?.gloam_strength ?? strength(node.parent));

/** `clone()` leaves a mesh with the original's skeleton, and so with the original's joints.
 * @param {TransformNode} root @param {Node} node @param {string} name */
function driverOf(root, node, name) {
  const linked = root.getChildMeshes().flatMap((mesh) => mesh.skeleton?.bones ?? []).map((bone) => bone.getTransformNode());
  const isShared = !linked.some((one) => one?.isDescendantOf(root));
  return (isShared && linked.find((one) => one && name !== "" && nameScore(one, name) === SAME_NAME)) || node;
}

/** `instantiateModelsToScene` renames the root and the animation groups alike. @param {Node} root @param {string} name */
function clipName(root, name) {
  const [prefix, suffix] = root.name.includes("__root__") ? root.name.split("__root__") : ["Clone of ", ""];
  return name.startsWith(prefix) && name.endsWith(suffix) ? name.slice(prefix.length, name.length - suffix.length) : name;
}

/**
 * Gives a loaded character, or a clone of one, occlusion that follows its pose. It throws if the bake does not fit.
 * @param {TransformNode} root The loader's `__root__`.
 * @param {Bake} bake
 * @param {BabylonOptions} [options]
 * @returns {Attachment}
 */
export function attach(root, bake, options = {}) {
  if (!root?.getChildMeshes) throw new TypeError("attach needs a node as its first argument, such as the loader's __root__");
  const instance = root.getChildMeshes().find((mesh) => mesh.isAnInstance);
  if (instance) {
    warn(`'${instance.name}' is an instance, and so shows its source's occlusion; load with createInstances: false, and clone with doNotInstantiate: true`);
  }
  const matrix = new Matrix();
  return new Attachment(bake, {
    root,
    children: (node) => node.getChildren().filter((/** @type {Node} */ child) => "scaling" in child),
    nameScore,
    isBone: (node) => node.getClassName() === "TransformNode",
    isMesh: (node) => node.getClassName() === "Mesh" && Boolean(node.geometry),
    isShown: (mesh) => isShown(mesh, root),
    strength,
    localMatrix: (node) =>
      Matrix.ComposeToRef(node.scaling, node.rotationQuaternion ?? Quaternion.FromEulerVector(node.rotation), node.position, matrix).m,
    worldMatrix: (node) => node.computeWorldMatrix(true).m,
    addLights: (sum, meshes) => addBabylonLights(sum, bake, root.getScene(), meshes),
    driverOf: (node, name) => driverOf(root, node, name),
    meshData: (mesh) => meshData(mesh, bake),
    weightReader: (mesh, surface) => (weights) => surface.targets.forEach((target, slot) =>
      keepLarger(weights, target, mesh.morphTargetManager?.getTarget(slot)?.influence)),
    shade,
    follow: (attachment) => {
      // This comes after the animations, and after all that the program does in onBeforeRenderObservable.
      const drawing = root.getScene().onBeforeCameraRenderObservable.add(() => attachment.autoUpdate && attachment.update());
      const disposing = root.onDisposeObservable.add(() => attachment.detach());
      return () => [drawing, disposing].forEach((observer) => observer.remove(true)); // Later, as they may be running.
    },
    clips: () => [...options.animationGroups ?? []].filter((group) => group.isStarted).map((group) => ({
      name: clipName(root, group.name),
      seconds: group.getCurrentFrame() / group.targetedAnimations[0].animation.framePerSecond,
      factor: group.weight < 0 ? 1 : group.weight,
    })),
  }, options);
}
