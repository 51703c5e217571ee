// gloam in Babylon.js, for PBRMaterial in WebGL.
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { Attachment, copyAffine, keepLarger } from "./attachment.js";
import { consecutive } from "./topology.js";

/** @import { AbstractMesh, AnimationGroup, Material, MaterialDefines, Mesh, Scene, TransformNode } from "@babylonjs/core" */
/** @import { BoundMesh, Strengths } from "./attachment.js" */
/** @import { Bake, Surface } from "./bake.js" */

/**
 * @typedef {Strengths & {animationGroups?: Iterable<AnimationGroup>}} BabylonOptions
 * `animationGroups` are needed only for clips that were baked with --clip. The list is read each frame.
 */

const ATTRIBUTE = "gloamDarkness";

/** @param {string} code */
const ifGloam = (code) => `\n#ifdef GLOAM\n${code}\n#endif\n`;

// Scaling aoOut would be shorter, but it darkens direct light too.
const FRAGMENT_CODE = `
  vec2 gloamLight = clamp(1.0 - vGloamDarkness, 0.0, 1.0);
  finalAmbient *= gloamLight.x;
  #ifdef UNLIT
    finalDiffuse *= gloamLight.x;
  #else
    finalDiffuse *= gloamLight.y;
    #ifdef SPECULARTERM
      finalSpecularScaled *= gloamLight.y;
    #endif
    #ifdef SHEEN
      finalSheenScaled *= gloamLight.y;
    #endif
    #ifdef CLEARCOAT
      finalClearCoatScaled *= gloamLight.y;
    #endif
    #ifdef REFLECTION
      finalIrradiance *= gloamLight.x;
      finalRadianceScaled *= gloamLight.x;
      #if defined(SHEEN) && defined(ENVIRONMENTBRDF)
        sheenOut.finalSheenRadianceScaled *= gloamLight.x;
      #endif
      #ifdef CLEARCOAT
        clearcoatOut.finalClearCoatRadianceScaled *= gloamLight.x;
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
    if (mesh.isVerticesDataPresent(ATTRIBUTE)) attributes.push(ATTRIBUTE);
  }

  /** @param {string} stage @returns {Record<string, string>} */
  getCustomCode(stage) {
    return stage === "vertex" ? {
      CUSTOM_VERTEX_DEFINITIONS: ifGloam(`attribute vec2 ${ATTRIBUTE};\nvarying vec2 vGloamDarkness;`),
      CUSTOM_VERTEX_MAIN_END: ifGloam(`vGloamDarkness = ${ATTRIBUTE};`),
    } : {
      CUSTOM_FRAGMENT_DEFINITIONS: ifGloam("varying vec2 vGloamDarkness;"),
      CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: ifGloam(FRAGMENT_CODE),
    };
  }
}

/** @param {Mesh} mesh @param {Surface} surface @returns {BoundMesh} */
function bindMesh(mesh, surface) {
  const darkness = new Float32Array(2 * mesh.getTotalVertices());
  mesh.makeGeometryUnique(); // Clones share theirs.
  mesh.setVerticesData(ATTRIBUTE, darkness, true, 2);
  mesh.material?.markDirty();
  const { geometry } = mesh;
  return {
    darkness,
    upload: () => mesh.updateVerticesData(ATTRIBUTE, darkness),
    addWeights: (weights) => surface.targets.forEach((target, slot) =>
      keepLarger(weights, target, mesh.morphTargetManager?.getTarget(slot)?.influence ?? 0)),
    refresh: () => {
      if (mesh.material && !mesh.material.pluginManager?.getPlugin("Gloam")) new OcclusionPlugin(mesh.material);
      return mesh.geometry === geometry;
    },
    release: () => mesh.updateVerticesData(ATTRIBUTE, darkness.fill(0)),
  };
}

/** The loader numbers a node's primitives, and cloning puts a prefix before every name.
 * @param {TransformNode} node */
function fileName(node) {
  return node.name.replace(/^Clone of /, "").replace(/_primitive\d+$/, "");
}

/**
 * Gives a loaded character, or a clone of one, its occlusion. Call `update()` on the result each frame.
 * It throws if the bake does not fit the model.
 * @param {TransformNode} root The loader's `__root__`.
 * @param {Bake} bake
 * @param {BabylonOptions} [options]
 */
export function attach(root, bake, options = {}) {
  const nodes = () => /** @type {TransformNode[]} */ ([root, ...root.getDescendants()]);
  const matrix = new Matrix();
  return new Attachment(bake, {
    meshes: () => /** @type {Mesh[]} */ (nodes()).filter((mesh) => mesh.getClassName() === "Mesh" && mesh.geometry).map((mesh) => ({
      node: fileName(mesh),
      vertexCount: mesh.getTotalVertices(),
      indices: mesh.isUnIndexed ? consecutive(mesh.getTotalVertices()) : mesh.getIndices() ?? [],
      spareUvs: ["uv3", "uv4"].flatMap((kind) => {
        const uv = mesh.getVerticesData(kind);
        return uv ? [(/** @type {number} */ vertex) => /** @type {[number, number]} */ ([uv[2 * vertex], uv[2 * vertex + 1]])] : [];
      }),
      bind: (surface) => bindMesh(mesh, surface),
    })),
    joint: (name) => {
      const named = nodes().filter((node) => fileName(node) === name);
      const node = named.find((one) => one.getClassName() === "TransformNode") ?? named[0];
      return node && ((transforms, first) => {
        const rotation = node.rotationQuaternion ?? Quaternion.FromEulerVector(node.rotation);
        copyAffine(Matrix.ComposeToRef(node.scaling, rotation, node.position, matrix).m, transforms, first);
      });
    },
    clips: () => [...options.animationGroups ?? []].filter((group) => group.isStarted).map((group) => ({
      name: group.name.replace(/^Clone of /, ""),
      seconds: group.getCurrentFrame() / group.targetedAnimations[0].animation.framePerSecond,
      factor: group.weight < 0 ? 1 : group.weight,
    })),
  }, options);
}
