// The motion that the demo page gives a model without clips.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Bone, Group, Mesh, Vector3 } from "three";
import { idleMotion, morphTargets } from "../demo/idle.js";

const TIMES = Array.from({ length: 120 }, (_, step) => step / 10);

test("it lowers the arms of a T-pose, whatever the rig's names and axes", () => {
  for (const names of [
    ["mixamorig:LeftShoulder", "mixamorig:LeftArm", "mixamorig:LeftForeArm"], ["clavicle_l", "upperarm_l", "lowerarm_l"],
    ["shoulder.L", "upper_arm.L", "forearm.L"], ["CC_Base_L_Clavicle", "CC_Base_L_Upperarm", "CC_Base_L_Forearm"],
  ]) {
    const [shoulder, upper, lower] = names.map((name) => Object.assign(new Bone(), { name }).translateY(1));
    const root = new Group().add(shoulder.rotateZ(-Math.PI / 2).add(upper.rotateY(1).add(lower)));
    const along = () => lower.getWorldPosition(new Vector3()).sub(upper.getWorldPosition(new Vector3()));
    const idle = idleMotion(root, undefined, new Map());
    for (const time of TIMES) {
      idle.pose(time);
      assert.ok(along().y < -0.6 && along().x > 0.2, names[1]);
    }
    idle.stop();
    assert.ok(along().distanceTo(new Vector3(1, 0, 0)) < 1e-6);
  }
});

test("it opens the mouth by one target, and leaves unrelated ones alone", () => {
  for (const names of [["hideHair", "jawOpen", "mouthOpen"], ["hideHair", "viseme_aa"], ["Fcl_HA_Hide", "Fcl_MTH_A"]]) {
    const weights = names.map(() => 0);
    const face = Object.assign(new Mesh(), {
      morphTargetInfluences: weights, morphTargetDictionary: Object.fromEntries(names.map((name, slot) => [name, slot])),
    });
    const idle = idleMotion(face, undefined, morphTargets(face));
    const poses = TIMES.map((time) => (idle.pose(time), [...weights]));
    assert.deepEqual(names.map((_, slot) => Math.round(Math.max(...poses.map((pose) => pose[slot])))), [0, 1, 0].slice(0, names.length));
  }
});
