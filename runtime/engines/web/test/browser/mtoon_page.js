// The MToon material for WebGPURenderer, on the page of vrm_page.js.
import { MToonMaterialLoaderPlugin } from "@pixiv/three-vrm";
import { MToonNodeMaterial } from "@pixiv/three-vrm/nodes";
import { drawAvatar } from "./vrm_page.js";

window.vrm = () => drawAvatar((parser) => ({ mtoonMaterialPlugin: new MToonMaterialLoaderPlugin(parser, { materialType: MToonNodeMaterial }) }));
