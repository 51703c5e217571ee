// A plugin for three.js's GLTFLoader, for either renderer.
import { warn } from "./engine.js";
import { recordOf } from "./glb.js";
import { openBake } from "./open.js";

/** @import { Object3D } from "three" */
/** @import { GLTFLoaderPlugin } from "three/addons/loaders/GLTFLoader.js" */
/** @import { Attachment } from "./attachment.js" */
/** @import { Bake } from "./bake.js" */
/** @import { BakeSource } from "./open.js" */
/** @import { ThreeOptions } from "./three_character.js" */

/**
 * @typedef {ThreeOptions & {bake?: BakeSource | PromiseLike<BakeSource>}} PluginOptions
 * `bake` is for a model that does not hold its own, such as the output of gltfpack.
 */

/** Whether the file has a bake to attach. A model without one is left alone, since a loader may load anything.
 * @param {any} json */
function holdsBake(json) {
  const { layout, colorSet = 0 } = recordOf(json);
  if ((layout === "color" || layout === "static") && colorSet === 0) {
    warn(`this model shows its bake in its vertex colours, so it is not darkened again; bake it without --layout ${layout}`);
    return false;
  }
  const hasValues = (/** @type {any} */ mesh) => mesh.primitives.some((/** @type {any} */ one) => "_OCCLUSION" in one.attributes);
  if (layout === undefined && json.meshes?.some(hasValues)) {
    warn("a tool has stripped this model's bake; run gloam export before that tool, and give the plugin that file as `bake`");
  }
  return layout !== undefined;
}

/**
 * @param {(root: Object3D, bake: Bake, options: ThreeOptions) => Attachment} attach @param {PluginOptions} options
 * @returns {() => GLTFLoaderPlugin}
 */
export function loaderPlugin(attach, options) {
  /** @type {Promise<Bake> | undefined} */
  let given;
  return () => ({
    // Under the extension's own name, the loader would no longer copy the extension to userData.
    name: "gloam",
    async afterRoot(gltf) {
      if (options.bake) {
        given ??= openBake(options.bake).catch((error) => {
          given = undefined; // The next load tries again.
          throw error;
        });
      }
      if (given || holdsBake(gltf.parser.json)) gltf.userData.gloam = attach(gltf.scene, await (given ?? openBake(gltf)), options);
    },
  });
}
