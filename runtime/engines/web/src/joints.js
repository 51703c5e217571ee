// Finds a bake's joints among an engine's nodes: by name, and where that is not enough by place in the hierarchy.
import { SAME_NAME, descendants } from "./engine.js";

/** @import { Bake, SceneNode } from "./bake.js" */
/** @import { Engine } from "./engine.js" */

/** @param {Engine} engine @param {any} object @param {ArrayLike<number>} rest */
function hasRestTranslation(engine, object, rest) {
  const matrix = engine.localMatrix(object);
  const distance = Math.hypot(matrix[12] - rest[9], matrix[13] - rest[10], matrix[14] - rest[11]);
  return distance <= 1e-3 * Math.hypot(rest[9], rest[10], rest[11]) + 1e-7;
}

/**
 * Lays the file's hierarchy over the engine's, which may have more nodes above and within it.
 * @param {SceneNode[]} nodes @param {Engine} engine @param {any[]} objects
 * @returns {Map<number, any>} The object of each node that has one.
 */
function alignHierarchies(nodes, engine, objects) {
  /** @type {number[][]} The first list is that of the roots. */
  const children = [[], ...nodes.map(() => [])];
  nodes.forEach(({ parent }, node) => children[parent + 1].push(node));

  /** @typedef {{node: number, object: any, score: number, pairs: Alignment[]}} Alignment */
  /** Pairs the children of the two: the most alike first, and equals in order.
   * @param {number} node @param {any} object @param {number} score @returns {Alignment} */
  const align = (node, object, score) => {
    const own = engine.children(object);
    const candidates = children[node + 1].flatMap((child) => own.flatMap((other) => {
      const likeness = engine.nameScore(other, nodes[child].name);
      return likeness > 0 ? [align(child, other, 2 * likeness + Number(hasRestTranslation(engine, other, nodes[child].rest)))] : [];
    }));
    const taken = new Set();
    const pairs = candidates.sort((a, b) => b.score - a.score)
      .filter((pair) => !taken.has(pair.node) && !taken.has(pair.object) && taken.add(pair.node).add(pair.object));
    return { node, object, pairs, score: pairs.reduce((sum, pair) => sum + pair.score, score) };
  };

  const found = [objects.map((object) => align(-1, object, 0)).reduce((best, one) => (one.score > best.score ? one : best))];
  for (const { pairs } of found) found.push(...pairs);
  return new Map(found.map(({ node, object }) => [node, object]));
}

/**
 * The nodes that a joint may be, where its place is not known.
 * @param {Bake} bake @param {number} joint @param {Engine} engine @param {any[]} objects
 */
function candidatesFor(bake, joint, engine, objects) {
  const name = bake.joints[joint];
  /** @param {any} object */
  const isInPlace = (object) => hasRestTranslation(engine, object, bake.restTransforms.subarray(12 * joint));
  const best = objects.reduce((most, object) => Math.max(most, engine.nameScore(object, name)), 1);
  let candidates = objects.filter((object) => engine.nameScore(object, name) === best);
  if (name === "" || bake.joints.indexOf(name) !== bake.joints.lastIndexOf(name)) candidates = candidates.filter(isInPlace);
  for (const prefers of [engine.isBone, isInPlace]) {
    if (candidates.some(prefers)) candidates = candidates.filter(prefers);
  }
  return candidates;
}

/** @param {Bake} bake @param {Engine} engine @returns {any[]} A node for each of the bake's joints. */
export function findJoints(bake, engine) {
  const { nodes } = bake.matching;
  const objects = descendants(engine);
  /** @type {Map<number, any> | undefined} */
  let aligned;
  const taken = new Set();
  return bake.joints.map((name, joint) => {
    const node = nodes.findIndex((one) => one.joint === joint);
    const isUnique = name !== "" && nodes.filter((one) => one.name === name).length === 1;
    let found = isUnique ? objects.filter((object) => engine.nameScore(object, name) === SAME_NAME) : [];
    if (found.length !== 1) {
      const placed = node < 0 ? undefined : (aligned ??= alignHierarchies(nodes, engine, objects)).get(node);
      found = placed ? [placed] : candidatesFor(bake, joint, engine, objects);
    }
    if (found.length === 1 && !taken.has(found[0])) {
      taken.add(found[0]);
      return engine.driverOf(found[0], name);
    }
    if (name !== "" && !objects.some((object) => engine.nameScore(object, name) > 0)) {
      throw new Error(`the bake does not fit the model: it has no joint called '${name}'. Keep the names of the nodes, ` +
        "as gltfpack does with -kn");
    }
    throw new Error(`cannot tell which node is the joint ${name ? `called '${name}'` : "without a name"}: ` +
      (nodes.length > 0 ? "give each joint a name of its own, and bake again" : "run gloam export again, which now records its place"));
  });
}
