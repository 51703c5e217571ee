// The expressions of VRM 0.x and 1.0.

/** @import { ExpressionData } from "./write_gloam.js" */

/** @type {Map<string, string>} VRM 0.x's presets that 1.0 renamed. */
const RENAMED_PRESETS = new Map(Object.entries({
  a: "aa", i: "ih", u: "ou", e: "ee", o: "oh", joy: "happy", sorrow: "sad", fun: "relaxed", lookup: "lookUp",
  lookdown: "lookDown", lookleft: "lookLeft", lookright: "lookRight", blink_l: "blinkLeft", blink_r: "blinkRight",
}));
/** The presets that each override acts on. */
const GROUPS = Object.entries({
  overrideBlink: ["blink", "blinkLeft", "blinkRight"],
  overrideMouth: ["aa", "ih", "ou", "ee", "oh"],
  overrideLookAt: ["lookUp", "lookDown", "lookLeft", "lookRight"],
});

/**
 * Of several binds of one target, the largest counts.
 * @param {string} name @param {[number | undefined, number][]} binds Each a target and its weight.
 * @returns {ExpressionData}
 */
export function makeExpression(name, binds) {
  /** @type {Map<number, number>} */
  const strongest = new Map();
  for (const [target, weight] of binds) {
    if (target !== undefined && !(Math.abs(strongest.get(target) ?? NaN) >= Math.abs(weight))) strongest.set(target, weight);
  }
  const sorted = [...strongest].sort(([a], [b]) => a - b);
  return {
    name, targets: sorted.map(([target]) => target), weights: sorted.map(([, weight]) => weight),
    binary: false, blockedBy: [], blendedBy: [],
  };
}

/** @param {any} json @param {number[][]} meshTargets @returns {ExpressionData[]} */
export function readExpressions(json, meshTargets) {
  const { preset = {}, custom = {} } = json.extensions?.VRMC_vrm?.expressions ?? {};
  const current = [preset, custom].flatMap(Object.entries).map(([name, source]) => ({
    name, source, binds: (source.morphTargetBinds ?? []).map((/** @type {any} */ bind) =>
      [meshTargets[json.nodes[bind.node]?.mesh]?.[bind.index], bind.weight ?? 1]),
  }));
  const old = (json.extensions?.VRM?.blendShapeMaster?.blendShapeGroups ?? []).map((/** @type {any} */ source) => {
    const kind = source.presetName?.toLowerCase() || "unknown";
    return {
      name: kind === "unknown" ? source.name ?? "" : RENAMED_PRESETS.get(kind) ?? kind, source,
      binds: (source.binds ?? []).map((/** @type {any} */ bind) => [meshTargets[bind.mesh]?.[bind.index], (bind.weight ?? 100) / 100]),
    };
  });
  const names = new Set([""]);
  const all = [...current, ...old].filter(({ name }) => !names.has(name) && names.add(name));
  return all.map(({ name, source, binds }) => {
    const [member, group] = GROUPS.find(([, presets]) => presets.includes(name)) ?? [];
    /** No expression overrides its own group. @param {string} mode */
    const overriders = (mode) => (member ? [...all.keys()].filter((other) => all[other].source[member] === mode && !group?.includes(all[other].name)) : []);
    return { ...makeExpression(name, binds), binary: source.isBinary === true, blockedBy: overriders("block"), blendedBy: overriders("blend") };
  });
}
