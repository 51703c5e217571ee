// What the engines share: follow a character's meshes and pose, evaluate the bake, and hand each mesh its values.
import { Bake, LIGHT_FLOATS } from "./bake.js";
import { descendants, warn } from "./engine.js";
import { findJoints } from "./joints.js";
import { LightSum } from "./lights.js";
import { describeMisfit, matchMeshes } from "./match.js";
import { IDENTITY, copyAffine, invert, multiply } from "./transform.js";
import { Visibility } from "./visibility.js";

/** @import { Surface } from "./bake.js" */
/** @import { Engine, MeshData, Shading } from "./engine.js" */
/** @import { Match } from "./match.js" */

/**
 * @typedef {object} AttachOptions
 * @property {number} [indirect] How much the occlusion darkens indirect light, from 0 to 1. The default is 1.
 * @property {number} [direct] Likewise for direct light. With a bake of --best, the default is the share of that light
 *   that has no shadow map. With another it is 0, and without shadows a mouth then needs about 0.7.
 * @property {boolean} [autoUpdate] Whether it updates itself as each frame is drawn. The default is true.
 */

/**
 * A mesh under the root.
 * @typedef {object} Part
 * @property {MeshData} mesh
 * @property {Match} [match]
 * @property {((weights: Float32Array) => void)[]} readers Of its morph weights.
 * @property {Surface[]} surfaces Those that it stands for, also after it has got other geometry.
 * @property {number} [strength]
 * @property {Shading} [shading] Present while this attachment is the one that shades it.
 */

/** @type {WeakMap<object, Attachment[]>} The attachments that fit each mesh. The latest shades it. */
const claims = new WeakMap();
let attachmentCount = 0;
const NO_MAP = -1;

/** @param {unknown} value */
const strengthOf = (value) => (typeof value === "number" && !Number.isNaN(value) ? Math.min(Math.max(value, 0), 1) : 1);

/** The nodes from under the root down to `node`, or nothing if it is not there.
 * @param {Engine} engine @param {object} node @param {object} from @returns {object[] | undefined} */
function pathTo(engine, node, from = engine.root) {
  if (from === node) return [];
  for (const child of engine.children(from)) {
    const path = pathTo(engine, node, child);
    if (path) return [child, ...path];
  }
  return undefined;
}

/**
 * Programs turn a character by its root, or by a node between that and its skeleton or its only mesh.
 * @param {Engine} engine @param {object[]} joints @param {MeshData[]} meshes
 * @returns {() => number[]} Gives the axes of the file's scene in the world.
 */
function orientationReader(engine, joints, meshes) {
  const largest = meshes.reduce((most, mesh) => (mesh.vertexCount > most.vertexCount ? mesh : most), meshes[0]);
  const paths = joints.length > 0 ? joints.map((joint) => pathTo(engine, joint)?.slice(0, -1)) : [pathTo(engine, largest?.node)];
  const [path = []] = paths.sort((a, b) => (a?.length ?? 0) - (b?.length ?? 0));
  const toNode = invert(path.reduce((/** @type {number[]} */ all, node) => multiply(all, copyAffine(engine.localMatrix(node), [])), IDENTITY));
  return () => multiply(copyAffine(engine.worldMatrix(path.at(-1) ?? engine.root), []), toNode).slice(0, 9);
}

/** @param {Float32Array} lit @param {Match} match @param {Shading} shading @param {number} indirect @param {number} direct */
function copyLight(lit, { places }, { darkness, tilts, stride }, indirect, direct) {
  for (let vertex = 0, to = 0; vertex < places.length; ++vertex, to += stride) {
    const from = LIGHT_FLOATS * places[vertex];
    for (let axis = 0; axis < 3; ++axis) {
      darkness[to + axis] = indirect * (1 - lit[from + axis]);
      tilts[to + axis] = indirect * lit[from + 4 + axis];
    }
    darkness[to + 3] = direct * (1 - lit[from + 3]);
    tilts[to + 3] = indirect * (1 - lit[from + 7]);
  }
}

/** @param {Bake} bake @param {Match} match @param {Shading} shading @param {number} indirect @param {number} direct */
function copyDetails({ matching: { maps }, surfaces: all }, { places, surfaces }, { details, stride }, indirect, direct) {
  const uvSet = maps?.uvSets[all.indexOf(surfaces[0])] ?? NO_MAP;
  if (!maps || uvSet === NO_MAP) return;
  const hasDetail = Number(uvSet >= 0); // A ramp has none.
  for (let vertex = 0, to = 0; vertex < places.length; ++vertex, to += stride) {
    details[to] = maps.references[places[vertex]] / 65535;
    details[to + 1] = hasDetail * indirect;
    details[to + 2] = hasDetail * direct;
    details[to + 3] = 1;
  }
}

/** A bake that follows one character. */
export class Attachment {
  #serial = ++attachmentCount;
  #engine;
  #joints;
  #orientation;
  #visibility;
  /** The weights, and then the joints' transforms: as they are, and as they were last evaluated. */
  #inputs;
  #lastInputs;
  #lastSettings = "";
  /** @type {Map<object, Part>} */
  #parts = new Map();
  /** @type {(() => void) | undefined} Absent once it is detached. */
  #stopFollowing;

  /** Use an engine's `attach`. @param {Bake} bake @param {Engine} engine @param {AttachOptions} options */
  constructor(bake, engine, { indirect = 1, direct, autoUpdate = true }) {
    if (!(bake instanceof Bake)) throw new TypeError("attach needs a bake as its second argument: pass `await openBake(url)`");
    /** Clones of the character can share it. @readonly */
    this.bake = bake;
    this.indirect = indirect;
    /** Undefined while it follows the lights. */
    this.direct = direct ?? (bake.hasLight ? undefined : 0);
    this.autoUpdate = autoUpdate;
    this.#engine = engine;
    this.#visibility = new Visibility(bake);
    this.#inputs = new Float32Array(bake.targets.length + 12 * bake.joints.length);
    this.#lastInputs = this.#inputs.slice();
    this.#joints = findJoints(bake, engine);

    const meshes = descendants(engine).filter(engine.isMesh).map(engine.meshData);
    const matches = matchMeshes(bake, engine, meshes, new Map());
    this.#checkFit(meshes, matches);
    for (const mesh of meshes) this.#add(mesh, matches.get(mesh));
    this.#orientation = orientationReader(engine, this.#joints, [...matches.keys()]);
    this.#stopFollowing = engine.follow(this, () => this.#scan());
    this.update();
  }

  /**
   * Reads the pose and the lights, and evaluates the bake. With `autoUpdate` off, call it each frame after the animation.
   * @returns {boolean} Whether anything had moved. If not, it did no more than look.
   */
  update() {
    if (!this.#stopFollowing) return false;
    this.#scan();
    const { bake } = this;
    const weights = this.#inputs.subarray(0, bake.targets.length).fill(0);
    const joints = this.#inputs.subarray(weights.length);
    for (const { readers } of this.#parts.values()) readers.forEach((read) => read(weights));
    this.#joints.forEach((node, index) => copyAffine(this.#engine.localMatrix(node), joints, 12 * index));
    const clips = bake.clips.length === 0 ? [] : this.#engine.clips().filter(({ name }) => bake.clips.includes(name));
    const sum = new LightSum(bake);
    if (bake.hasLight) this.#engine.addLights(sum, [...this.#parts.keys()]);
    const lights = bake.hasLight ? { sky: sum.sky, direct: sum.direct, toWorld: this.#orientation() } : {};
    const [indirect, direct] = [this.indirect || 0, (this.direct ?? (bake.hasLight && sum.unshadowed)) || 0];
    this.#visibility.read(this.#parts.values(), this.#engine.isShown);
    const { hidden } = this.#visibility;
    for (const part of this.#parts.values()) part.strength = strengthOf(this.#engine.strength(part.mesh.node));
    const strengths = Array.from(this.#parts.values(), ({ strength }) => strength);
    const settings = JSON.stringify([indirect, direct, clips, lights, strengths, bake.parts.length > 0 && hidden.join("")]);
    if (settings === this.#lastSettings && this.#inputs.every((input, index) => input === this.#lastInputs[index])) return false;
    this.#lastSettings = settings;
    this.#lastInputs.set(this.#inputs);

    const lit = bake.evaluateLight(lights, { weights, joints, clips, hidden });
    for (const { match, shading, strength = 1 } of this.#parts.values()) {
      if (!match || !shading) continue;
      copyLight(lit, match, shading, strength * indirect, strength * direct);
      copyDetails(bake, match, shading, strength * indirect, strength * direct);
      shading.upload();
    }
    return true;
  }

  /** The character looks as it did before, and all that the attachment took on the GPU is freed. */
  detach() {
    this.#stopFollowing?.();
    this.#stopFollowing = undefined;
    for (const node of this.#parts.keys()) this.#remove(node);
  }

  /** The model may lack surfaces, such as lower levels of detail, and may have more meshes, such as props.
   * @param {MeshData[]} meshes @param {Map<MeshData, Match>} matches */
  #checkFit(meshes, matches) {
    const found = new Set([...matches.values()].flatMap(({ surfaces }) => surfaces));
    const missing = this.bake.surfaces.filter((surface) => !found.has(surface));
    const others = meshes.filter((mesh) => !matches.has(mesh));
    /** @param {{vertexCount: number}[]} list */
    const size = (list) => list.reduce((sum, { vertexCount }) => sum + vertexCount, 0);
    const isMostlyOther = Math.min(size(missing), size(others)) >= size([...found]);
    const changed = missing.find(({ node }) => node !== "" && others.some((mesh) => mesh.hasName(node))) ?? (isMostlyOther && missing[0]);
    if (changed) throw new Error(`the bake does not fit the model: ${describeMisfit(this.bake, changed)}`);
    // Tools drop names, so one of the other meshes may be this surface. Lower levels of detail are not among the nodes.
    const lost = missing.find(({ node }) => this.bake.matching.nodes.some(({ name }) => name === node));
    if (lost && others.length > 0) warn(`part of the model may get no occlusion: ${describeMisfit(this.bake, lost)}`);
  }

  /** Follows meshes that were added, removed or given another geometry or material. */
  #scan() {
    const nodes = new Set(descendants(this.#engine).filter(this.#engine.isMesh));
    const gone = [...this.#parts.keys()].filter((node) => !nodes.has(node)).map((node) => this.#remove(node));
    const fresh = [...nodes].filter((node) => {
      const part = this.#parts.get(node);
      // A copy takes the place of a mesh that is gone.
      return !part?.mesh.isCurrent() || (gone.length > 0 && part.match?.isCopy);
    });
    if (fresh.length > 0) this.#rematch(fresh.map(this.#engine.meshData));
    for (const { shading } of this.#parts.values()) shading?.refresh();
  }

  /** @param {MeshData[]} meshes */
  #rematch(meshes) {
    const before = meshes.map(({ node }) => this.#remove(node));
    /** @type {Map<Surface, MeshData>} */
    const holders = new Map();
    for (const { mesh, match } of this.#parts.values()) {
      if (match && !match.isCopy) match.surfaces.forEach((surface) => holders.set(surface, mesh));
    }
    const matches = matchMeshes(this.bake, this.#engine, meshes, holders);
    meshes.forEach((mesh, index) => {
      const lost = before[index]?.match?.surfaces[0] ??
        this.bake.surfaces.find((surface) => surface.node !== "" && !holders.has(surface) && mesh.hasName(surface.node));
      if (lost && !matches.has(mesh)) warn(`a mesh with new geometry gets no occlusion: ${describeMisfit(this.bake, lost)}`);
      // The other meshes still follow the weights of one that no longer fits.
      this.#add(mesh, matches.get(mesh), before[index]);
    });
  }

  /** @param {MeshData} mesh @param {Match | undefined} match @param {Part} [before] Used if there is no match. */
  #add(mesh, match, before) {
    const { node } = mesh;
    let readers = before?.readers ?? [];
    if (match) readers = match.isCopy ? [] : match.surfaces.map((surface) => this.#engine.weightReader(node, surface));
    this.#parts.set(node, { mesh, match, readers, surfaces: match?.surfaces ?? before?.surfaces ?? [] });
    if (match) Attachment.#setClaims(node, [...claims.get(node) ?? [], this].sort((a, b) => a.#serial - b.#serial));
  }

  /** @param {object} node */
  #remove(node) {
    const part = this.#parts.get(node);
    if (part?.match) Attachment.#setClaims(node, claims.get(node)?.filter((other) => other !== this) ?? []);
    this.#parts.delete(node);
    return part;
  }

  /** Hands a mesh to the last of `attachments`. @param {object} node @param {Attachment[]} attachments */
  static #setClaims(node, attachments) {
    const [before, after] = [claims.get(node)?.at(-1), attachments.at(-1)];
    claims.set(node, attachments);
    const old = before && before.#parts.get(node);
    if (old?.shading && before !== after) {
      old.shading.release();
      old.shading = undefined;
    }
    const part = after && after.#parts.get(node);
    if (!after || !part || part.shading || !part.mesh.isCurrent()) return;
    part.shading = after.#engine.shade(node, after);
    after.#lastSettings = "";
  }
}
