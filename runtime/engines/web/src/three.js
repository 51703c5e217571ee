// gloam in three.js's WebGLRenderer, three-vrm's MToon included.
import { FloatType, NearestFilter, Vector4, WebGLRenderTarget } from "three";
import { warn } from "./engine.js";
import { DETAIL_GLSL, REFLECTED_GLSL } from "./lights.js";
import { loaderPlugin } from "./loader_plugin.js";
import { TEXTURE_WIDTH, attachToObject, ensureWrapped } from "./three_character.js";
import { SAMPLE_COUNT } from "./three_lights.js";

/** @import { Material, Object3D, Texture, WebGLProgramParametersWithUniforms, WebGLRenderer } from "three" */
/** @import { Bake } from "./bake.js" */

/** @typedef {import("./attachment.js").Attachment} Attachment */
/** @typedef {import("./loader_plugin.js").PluginOptions} PluginOptions */
/** @typedef {import("./bake.js").Pose} Pose */
/** @typedef {import("./three_character.js").ThreeOptions} ThreeOptions */

const VARYINGS = "varying vec4 vGloamDarkness;\nvarying vec4 vGloamTilt;\nvarying vec4 vGloamDetail;\n";
const VERTEX_DECLARATIONS = `uniform highp sampler2D gloamDarkness;\n${VARYINGS}`;

// A mesh that is not attached gets three.js's empty texture, and so loses no light.
const VERTEX_CODE = `
  ivec2 gloamTexel = ivec2(3 * (gl_VertexID % ${TEXTURE_WIDTH}), gl_VertexID / ${TEXTURE_WIDTH});
  ivec2 gloamLast = textureSize(gloamDarkness, 0) - 1;
  vGloamDarkness = texelFetch(gloamDarkness, min(gloamTexel, gloamLast), 0);
  vGloamTilt = texelFetch(gloamDarkness, min(gloamTexel + ivec2(1, 0), gloamLast), 0);
  vGloamDetail = texelFetch(gloamDarkness, min(gloamTexel + ivec2(2, 0), gloamLast), 0);
  vGloamTilt.xyz = mat3(viewMatrix) * vGloamTilt.xyz;`;

/** The code goes after the first of these that a shader has. Others may have replaced any of them. */
const FRAGMENT_HOOKS = ["#include <aomap_fragment>", "#include <lights_fragment_end>"];

/** three.js must leave a bake's map alone, or its shadows would count twice. @param {string} hook */
const withoutMap = (hook) => `\n#define aoMapIntensity (aoMapIntensity * (1.0 - vGloamDetail.w))\n${hook}\n#undef aoMapIntensity\n`;

// The same terms that three.js darkens by an occlusion map, and then those of direct light.
const FRAGMENT_CODE = `
  vec4 gloamLost = vGloamDarkness, gloamTilt = vGloamTilt;
  #ifdef USE_AOMAP
    gloamAddDetail(mix(1.0, texture2D(aoMap, vAoMapUv).r, aoMapIntensity), vGloamDetail, gloamLost, gloamTilt);
  #endif
  float gloamDirect = saturate(1.0 - gloamLost.a);
  reflectedLight.indirectDiffuse *= max(1.0 - gloamLost.rgb, 0.0);
  reflectedLight.directDiffuse *= gloamDirect;
  reflectedLight.directSpecular *= gloamDirect;
  #if defined(USE_ENVMAP) && defined(STANDARD)
    reflectedLight.indirectSpecular *= computeSpecularOcclusion(saturate(dot(geometryNormal, geometryViewDir)),
      gloamReflected(gloamTilt, geometryNormal, geometryViewDir, material.roughness), material.roughness);
  #endif
  #ifdef USE_CLEARCOAT
    clearcoatSpecularIndirect *= gloamReflected(gloamTilt, geometryClearcoatNormal, geometryViewDir, material.clearcoatRoughness);
    clearcoatSpecularDirect *= gloamDirect;
  #endif
  #ifdef USE_SHEEN
    sheenSpecularIndirect *= saturate(1.0 - gloamTilt.w);
    sheenSpecularDirect *= gloamDirect;
  #endif
`;

/** @type {{value: Texture | null}} All materials share it, and it is set for each draw. */
const darknessUniform = { value: null };

/** @param {WebGLProgramParametersWithUniforms} shader @param {Material} material */
function patchShader(shader, material) {
  shader.uniforms.gloamDarkness = darknessUniform;
  if (shader.fragmentShader.includes("vGloamDarkness")) return;
  const hook = FRAGMENT_HOOKS.find((one) => shader.fragmentShader.includes(one));
  if (!hook || /** @type {any} */ (shader).isWebGL2 === false) {
    warn(`the material '${material.name || material.type}' gets no occlusion: ` +
      (hook ? "it needs WebGL 2" : `its shader needs the line ${FRAGMENT_HOOKS[0]}, as three.js's lit materials have`));
    return;
  }
  shader.vertexShader = VERTEX_DECLARATIONS + shader.vertexShader.replace(/void main\s*\(\s*(void\s*)?\)\s*\{/, `$&${VERTEX_CODE}`);
  shader.fragmentShader = VARYINGS + REFLECTED_GLSL + DETAIL_GLSL + shader.fragmentShader.replace(hook, withoutMap(hook) + FRAGMENT_CODE);
}

/** @param {Material["onBeforeCompile"]} own @param {Material} material */
function wrapCompile(own, material) {
  /** @this {Material} @param {WebGLProgramParametersWithUniforms} shader @param {WebGLRenderer} renderer */
  function onBeforeCompile(shader, renderer) {
    const self = this ?? material; // Code that has saved this function may call it on nothing.
    own.call(self, shader, renderer);
    patchShader(shader, self);
  }
  // By default a program's key is the text of this function, which would be the same for all.
  return Object.assign(onBeforeCompile, { toString: () => own.toString() });
}

/** @param {Material["customProgramCacheKey"]} own @param {Material} material */
const wrapKey = (own, material) => /** @this {Material} */ function () {
  return `${own.call(this ?? material)} gloam`;
};

/** Adds to whatever the material's own onBeforeCompile does, also if that is set later. @param {Material} material */
function patch(material) {
  const compiles = ensureWrapped(material, "onBeforeCompile", wrapCompile);
  if (ensureWrapped(material, "customProgramCacheKey", wrapKey) || compiles) material.needsUpdate = true;
}

/** @param {WebGLRenderer} renderer @param {Texture | null} texture */
function select(renderer, texture) {
  if (!renderer.state) throw new Error('with WebGPURenderer, import from "gloam/three-webgpu"');
  darknessUniform.value = texture;
  // The renderer sends no uniforms between two draws with one material, unless the program has changed.
  renderer.state.useProgram(/** @type {any} */ (null));
}

/** @type {import("./three_lights.js").Reader} It draws in the middle of a frame, as three.js's Reflector does. */
const reader = {
  draw(renderer, scene, camera, done) {
    const pixels = new Float32Array(4 * SAMPLE_COUNT);
    if (!renderer.extensions.has("EXT_color_buffer_float")) return done(pixels);
    const target = new WebGLRenderTarget(SAMPLE_COUNT, 1, { type: FloatType, minFilter: NearestFilter, magFilter: NearestFilter, depthBuffer: false });
    const drawnTo = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()];
    const viewport = renderer.getCurrentViewport(new Vector4());
    const { xr: { enabled }, clippingPlanes } = renderer;
    renderer.xr.enabled = false;
    renderer.clippingPlanes = [];
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, SAMPLE_COUNT, 1, pixels);
    renderer.setRenderTarget(...drawnTo);
    renderer.state.viewport(viewport);
    renderer.xr.enabled = enabled;
    renderer.clippingPlanes = clippingPlanes;
    target.dispose();
    done(pixels);
  },
};

/**
 * Gives a loaded character, or a clone of one, occlusion that follows its pose. It throws if the bake does not fit.
 * @param {Object3D} root `gltf.scene`, or `vrm.scene`.
 * @param {Bake} bake
 * @param {ThreeOptions} [options]
 * @returns {Attachment}
 */
export function attach(root, bake, options = {}) {
  return attachToObject(root, bake, options, { patch, select, reader });
}

/**
 * For `GLTFLoader.register`. It attaches each baked model that is loaded, and puts the result in `gltf.userData.gloam`.
 * @param {PluginOptions} [options]
 */
export function gloamPlugin(options = {}) {
  return loaderPlugin(attach, options);
}
