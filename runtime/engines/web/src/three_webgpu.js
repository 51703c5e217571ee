// gloam in three.js's WebGPURenderer, from r180 on, three-vrm's MToonNodeMaterial included.
import {
  cameraViewMatrix, float, int, ivec2, materialAO, mix, normalView, positionViewDirection, roughness, textureLoad, varying, vec4,
  vertexIndex,
} from "three/tsl";
import { DataTexture, FloatType, NearestFilter, Node, NodeUpdateType, REVISION, RGBAFormat, RenderTarget } from "three/webgpu";
import { loaderPlugin } from "./loader_plugin.js";
import { TEXTURE_WIDTH, attachToObject, ensureWrapped, textureOf } from "./three_character.js";
import { SAMPLE_COUNT } from "./three_lights.js";

/** @import { Object3D } from "three" */
/** @import { NodeFrame } from "three/webgpu" */
/** @import { Bake } from "./bake.js" */

/** @typedef {import("./attachment.js").Attachment} Attachment */
/** @typedef {import("./loader_plugin.js").PluginOptions} PluginOptions */
/** @typedef {import("./bake.js").Pose} Pose */
/** @typedef {import("./three_character.js").ThreeOptions} ThreeOptions */

const OLDEST_REVISION = 180;

/** One of the three texels of the vertex, in the texture of the mesh that is being drawn. */
class DarknessNode extends Node {
  /** For a mesh that is not attached. A load outside a texture gives one of its texels, or 0. */
  #empty = Object.assign(new DataTexture(new Float32Array(4), 1, 1, RGBAFormat, FloatType), { needsUpdate: true });
  /** @type {any} */
  #texel;

  /** @param {number} which */
  constructor(which) {
    super("vec4");
    this.#texel = textureLoad(this.#empty, ivec2(int(vertexIndex).mod(TEXTURE_WIDTH).mul(3).add(which), int(vertexIndex).div(TEXTURE_WIDTH)));
    this.updateType = NodeUpdateType.OBJECT;
    /** @param {NodeFrame} frame */
    this.update = ({ object }) => void (this.#texel.value = textureOf(object) ?? this.#empty);
    this.setup = () => {
      // In r180 a shader fails for good once the texture that it was built with is disposed of.
      this.#texel.value = this.#empty;
      return this.#texel.xyzw;
    };
  }
}

/** @type {any} The shares of the indirect light's red, green and blue and of the direct light that are left. */
let light;
/** @type {any} The tilt, and 1 - occlusion. */
let tilt;
/** @type {any} As Shading.details. */
let detail;
/** @type {WeakSet<object>} The materials that are being set up, and the lighting models that are darkened. */
const done = new WeakSet();

/** As gloamDetailed in DETAIL_GLSL. @param {any} material @param {any} value @param {any} strength */
function detailed(material, value, strength) {
  if (!material.aoMap) return value;
  const share = value.add(0.02).div(detail.x.add(0.02)).min(value.negate().add(1.25).max(0).div(detail.x.negate().add(1.25)));
  return value.add(share.mul(strength).mul(materialAO.sub(detail.x))).max(0).min(value.max(1));
}

/** REFLECTED_GLSL, and then three.js's own specular occlusion (Lagarde and de Rousiers, 2014). @param {any} occlusion */
function reflectedShare(occlusion) {
  const reflection = positionViewDirection.negate().reflect(normalView);
  const slope = reflection.mul(4).add(normalView.mul(normalView.dot(reflection).mul(6).sub(20 / 3)));
  const inView = cameraViewMatrix.mul(vec4(tilt.xyz, 0)).xyz;
  const open = occlusion.add(inView.dot(slope).mul(roughness.mul(roughness).oneMinus())).saturate();
  return normalView.dot(positionViewDirection).saturate().add(open).pow(roughness.mul(-16).sub(1).exp2()).sub(1).add(open).saturate();
}

/**
 * An unlit material runs its lighting model only if it has an `aoNode`, so it gets one while the shader is built. The
 * occlusion itself is not put there, since three.js would add a bounce of its own. It must leave a bake's map alone too.
 * @param {Function | undefined} own A plain material has none: the renderer copies its members to a node material.
 */
const wrapSetup = (own) => /** @this {any} @param {unknown} builder */ function (builder) {
  const setup = own ?? Object.getPrototypeOf(this).setup;
  if (done.has(this) || this.isMToonNodeMaterial) return setup.call(this, builder);
  const { aoNode } = this;
  this.aoNode = aoNode ?? (this.aoMap ? mix(materialAO, 1, detail.w) : float(1));
  done.add(this);
  try {
    return setup.call(this, builder);
  } finally {
    done.delete(this);
    this.aoNode = aoNode;
  }
};

/** @param {Function | undefined} own */
const wrapLightingModel = (own) => /** @this {any} @param {unknown} builder */ function (builder) {
  const model = (own ?? Object.getPrototypeOf(this).setupLightingModel).call(this, builder);
  if (!model || done.has(model)) return model;
  done.add(model);
  for (const method of ["direct", "directRectArea"]) {
    const direct = model[method].bind(model);
    model[method] = (/** @type {any} */ input, /** @type {unknown} */ inner) =>
      direct({ ...input, lightColor: input.lightColor.mul(detailed(this, light.w, detail.z)) }, inner);
  }
  const indirect = model.indirect.bind(model);
  model.indirect = (/** @type {any} */ inner) => {
    indirect(inner);
    const { reflectedLight } = inner.context;
    reflectedLight.indirectDiffuse.mulAssign(detailed(this, light.rgb, detail.y));
    if (!this.isMeshStandardNodeMaterial) return;
    const occlusion = detailed(this, tilt.w.oneMinus(), detail.y);
    reflectedLight.indirectSpecular.mulAssign(reflectedShare(occlusion));
    for (const layer of [model.clearcoatSpecularIndirect, model.sheenSpecularIndirect]) layer?.mulAssign(occlusion);
  };
  return model;
};

/** @param {any} material */
function patch(material) {
  light ??= /** @type {any} */ (varying(/** @type {any} */ (new DarknessNode(0)))).oneMinus().max(0);
  tilt ??= varying(/** @type {any} */ (new DarknessNode(1)));
  detail ??= varying(/** @type {any} */ (new DarknessNode(2)));
  const isNew = ensureWrapped(material, "setup", wrapSetup);
  if (!ensureWrapped(material, "setupLightingModel", wrapLightingModel) && !isNew) return;
  // A node among its members gives the material a program of its own, whose bindings are updated for each draw.
  material.gloamNode = light;
  material.needsUpdate = true;
}

/** @param {any} renderer */
function select(renderer) {
  if (renderer.isWebGLRenderer) throw new Error('with WebGLRenderer, import from "gloam/three"');
}

/** @type {import("./three_lights.js").Reader} It draws after the frame, and the pixels come a frame or two later. */
const reader = {
  readsRotated: true,
  draw: (renderer, scene, camera, done) => queueMicrotask(async () => {
    const target = new RenderTarget(SAMPLE_COUNT, 1, { type: FloatType, minFilter: NearestFilter, magFilter: NearestFilter, depthBuffer: false });
    const [drawnTo, outputs] = [renderer.getRenderTarget(), renderer.getMRT()];
    renderer.setRenderTarget(target);
    renderer.setMRT(null).render(scene, camera);
    renderer.setMRT(outputs).setRenderTarget(drawnTo);
    done(await renderer.readRenderTargetPixelsAsync(target, 0, 0, SAMPLE_COUNT, 1));
    target.dispose();
  }),
};

/**
 * Gives a loaded character, or a clone of one, occlusion that follows its pose. It throws if the bake does not fit.
 * @param {Object3D} root `gltf.scene`, or `vrm.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 * @returns {Attachment}
 */
export function attach(root, bake, options = {}) {
  if (parseInt(REVISION) < OLDEST_REVISION) {
    throw new Error(`gloam/three-webgpu needs three.js r${OLDEST_REVISION} or later, and this is r${REVISION}`);
  }
  return attachToObject(root, bake, options, { patch, select, reader });
}

/**
 * For `GLTFLoader.register`. It attaches each baked model that is loaded, and puts the result in `gltf.userData.gloam`.
 * @param {PluginOptions} [options]
 */
export function gloamPlugin(options = {}) {
  return loaderPlugin(attach, options);
}
