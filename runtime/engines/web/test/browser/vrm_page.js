import { VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import { gloamPlugin } from "renderer";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { stage } from "./stage.js";

/** With its own MToon material, and the optimisations that three-vrm's examples make after loading. */
export async function drawAvatar(optionsFor) {
  const loader = new GLTFLoader().register((parser) => new VRMLoaderPlugin(parser, optionsFor(parser))).register(gloamPlugin());
  const { vrm, gloam } = (await loader.loadAsync("avatar.vrm")).userData;
  const floor = vrm.scene.getObjectByName("floor");
  VRMUtils.removeUnnecessaryVertices(vrm.scene);
  VRMUtils.combineSkeletons(vrm.scene);
  VRMUtils.combineMorphs(vrm);
  const { first } = await stage(vrm.scene);
  const values = [await first()];
  vrm.expressionManager.setValue("aa", 1);
  vrm.update(0);
  values.push(await first());
  gloam.detach();
  return { values, bare: await first(), isMToon: Boolean(floor.material.isMToonMaterial || floor.material.isMToonNodeMaterial) };
}

window.vrm = () => drawAvatar(() => ({}));
