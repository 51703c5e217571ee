// Makes any character talk and move, since in a T-pose with its mouth shut there is little occlusion to see.
import { Quaternion, Vector3 } from "three";

/** @import { Mesh, Object3D } from "three" */
/** @import { VRM } from "@pixiv/three-vrm" */

/** @typedef {{rest: number, set: (weight: number) => void}} MorphTarget */

/** Goes smoothly from 0 to 1 and back. @param {number} time @param {number} period */
const wave = (time, period) => 0.5 - 0.5 * Math.cos(2 * Math.PI * time / period);

/**
 * Each part of the face's motion: VRM's expression, the usual names of its targets, and its weight at a time.
 * @type {[string, RegExp, (time: number) => number][]}
 */
const FACE = [
  ["aa", /jaw.?open|mouth.?open|open.?mouth|(^|[_.])(aa?|ah|v_open|あ)$/i, (time) => (0.25 + 0.65 * wave(time, 2.3)) * wave(time, 0.7) ** 0.7],
  ["oh", /funnel|(^|[_.])(oh?|お)$/i, (time) => 0.5 * wave(time, 1.9) ** 3],
  ["ee", /smile|(^|[_.])(ee?|え)$/i, (time) => 0.6 * wave(time + 2, 5.3) ** 2],
  ["blink", /blink|eyes?.?closed?|まばたき/i, (time) => Math.max(0, 1 - Math.abs(time % 3.7 - 3) / 0.13)],
  ["", /brow.*(up|raise)/i, (time) => 0.7 * wave(time, 4.1) ** 4],
];

/** The names of VRM, Mixamo, Blender, Unreal, MakeHuman and others, without the side. */
const BONES = {
  head: /(^|[^a-z]|mixamorig)head($|[^a-z])/i,
  jaw: /(^|[^a-z])jaw/i,
  UpperArm: /upper.?arm|(left|right)arm$|(^|[^a-z])arm($|[^a-z])/i,
  LowerArm: /(lower|fore).?arm|elbow/i,
};
const SIDES = { "": /^/, left: /left|(^|[^a-z])l($|[^a-z])/i, right: /right|(^|[^a-z])r($|[^a-z])/i };

/**
 * The first such bone from the root.
 * @param {Object3D} root @param {VRM | undefined} vrm @param {keyof typeof BONES} part @param {keyof typeof SIDES} [side]
 * @returns {Object3D | undefined}
 */
export function findBone(root, vrm, part, side = "") {
  if (vrm) return vrm.humanoid.getRawBoneNode(/** @type {any} */ (side + part)) ?? undefined;
  return root.getObjectsByProperty("isBone", true).find(({ name, userData }) =>
    [BONES[part], SIDES[side]].every((pattern) => pattern.test(userData.name ?? name)));
}

/** Targets of one name move together. @param {Object3D} root */
export function morphTargets(root) {
  /** @type {Map<string, MorphTarget>} */
  const targets = new Map();
  for (const mesh of /** @type {Mesh[]} */ (root.getObjectsByProperty("isMesh", true))) {
    const weights = mesh.morphTargetInfluences ?? [];
    for (const [own, slot] of Object.entries(mesh.morphTargetDictionary ?? {})) {
      const name = String(mesh.geometry.userData.targetNames?.[slot] ?? own); // Where older exporters put them.
      const earlier = targets.get(name);
      targets.set(name, { rest: weights[slot], set: (weight) => { earlier?.set(weight); weights[slot] = weight; } });
    }
  }
  return targets;
}

/** @param {VRM | undefined} vrm @param {Map<string, MorphTarget>} targets @returns {((time: number) => void)[]} */
function faceMotions(vrm, targets) {
  const expressions = vrm?.expressionManager;
  if (expressions?.getExpression("aa")?.binds.length) {
    return FACE.map(([name, , weightAt]) => (time) => expressions.setValue(name, weightAt(time)));
  }
  return FACE.flatMap(([, pattern, weightAt], part) => {
    const found = [...targets].filter(([name]) => pattern.test(name));
    // A face may have several ways to open its mouth, which must not add up.
    const chosen = part === 0 ? found.sort(([a], [b]) => Number(/jaw/i.test(b)) - Number(/jaw/i.test(a))).slice(0, 1) : found.slice(0, 3);
    return chosen.map(([, { set }]) => (/** @type {number} */ time) => set(weightAt(time)));
  });
}

/** Turns a bone by a rotation in the world's axes. @param {Object3D} bone @param {Quaternion} rotation */
function turn(bone, rotation) {
  const parent = bone.parent?.getWorldQuaternion(new Quaternion()) ?? new Quaternion();
  bone.quaternion.premultiply(parent.clone().invert().multiply(rotation).multiply(parent));
}

/** @param {Object3D} bone @param {[number, number, number]} axis @param {number} angle */
const turnAbout = (bone, axis, angle) => turn(bone, new Quaternion().setFromAxisAngle(new Vector3(...axis), angle));

/** Lowers an arm to the body and lifts it a little again, with a bend at the elbow. The character faces +Z.
 * @param {Object3D} upper @param {Object3D} lower @param {number} phase @returns {(time: number) => void} */
const armMotion = (upper, lower, phase) => (time) => {
  const along = lower.getWorldPosition(new Vector3()).sub(upper.getWorldPosition(new Vector3())).normalize();
  const lift = wave(time + phase, 6) ** 2;
  const goal = new Vector3(Math.sign(along.x) * (0.3 + 0.8 * lift), -1, 0.1 + 0.3 * lift).normalize();
  turn(upper, new Quaternion().setFromUnitVectors(along, goal));
  turnAbout(lower, [1, 0, 0], -0.2 - 0.9 * wave(time + phase, 4));
};

/** @param {Object3D} root @param {VRM | undefined} vrm @param {boolean} hasFace @returns {((time: number) => void)[]} */
function bodyMotions(root, vrm, hasFace) {
  /** @type {((time: number) => void)[]} */
  const motions = [];
  for (const [side, phase] of /** @type {const} */ ([["left", 0], ["right", 2.5]])) {
    const [upper, lower] = [findBone(root, vrm, "UpperArm", side), findBone(root, vrm, "LowerArm", side)];
    if (upper && lower) motions.push(armMotion(upper, lower, phase));
  }
  const [head, jaw] = [findBone(root, vrm, "head"), findBone(root, vrm, "jaw")];
  if (jaw && !hasFace) motions.push((time) => turnAbout(jaw, [1, 0, 0], 0.3 * FACE[0][2](time)));
  if (head) {
    motions.push((time) => turnAbout(head, [1, 0, 0], 0.1 * Math.sin(time * 1.3)), (time) => turnAbout(head, [0, 1, 0], 0.25 * Math.sin(time * 0.7)));
  }
  return motions;
}

/** Where it knows no name, it tries each target in turn, and sways all bones.
 * @param {Object3D} root @param {VRM | undefined} vrm @param {Map<string, MorphTarget>} targets */
export function idleMotion(root, vrm, targets) {
  const bones = root.getObjectsByProperty("isBone", true).map((bone) => ({ bone, rest: bone.quaternion.clone() }));
  const face = faceMotions(vrm, targets);
  const body = bodyMotions(root, vrm, face.length > 0);
  if (face.length === 0) {
    face.push((time) => [...targets.values()].forEach(({ rest, set }, index) =>
      set(index === Math.floor(time / 2) % targets.size ? wave(time, 2) : rest)));
  }
  if (body.length === 0) body.push((time) => bones.forEach(({ bone }, index) => bone.rotateZ(0.2 * Math.sin(time * 1.5 + index))));

  const restBones = () => bones.forEach(({ bone, rest }) => bone.quaternion.copy(rest));
  return {
    pose(/** @type {number} */ time) {
      restBones();
      for (const motion of [...face, ...body]) motion(time);
    },
    stop() {
      restBones();
      vrm?.expressionManager?.resetValues();
      for (const { rest, set } of targets.values()) set(rest);
    },
  };
}
