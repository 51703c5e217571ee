// A glTF file's nodes, in the order that gloam numbers them.
import { compose, copyAffine } from "./transform.js";

/** @import { SceneNode } from "./bake.js" */

/**
 * The levels of MSFT_lod under each node. Those that are used elsewhere are ignored.
 * @param {any[]} nodes @param {Map<number, number>} parents
 */
function lowerLevels(nodes, parents) {
  /** @type {number[][]} */
  const levels = nodes.map(() => []);
  /** @type {Set<number>} */
  const lower = new Set();
  nodes.forEach((node, index) => {
    for (const level of node.extensions?.MSFT_lod?.ids ?? []) {
      if (level === index || lower.has(index) || lower.has(level) || levels[level].length > 0 ||
          (parents.has(level) && parents.get(level) !== parents.get(index))) continue;
      lower.add(level);
      levels[index].push(level);
    }
  });
  return { levels, lower };
}

/**
 * @param {any} json
 * @returns {{index: number, parent: number, isLower: boolean}[]} Depth first, and then the lower levels of detail,
 *   even where the file lists those beside the finest. `parent` is a place in this list, or -1.
 */
export function sceneOrder(json) {
  /** @type {any[]} */
  const nodes = json.nodes ?? [];
  /** @type {Map<number, number>} */
  const parents = new Map();
  nodes.forEach((node, index) => node.children?.forEach((/** @type {number} */ child) => parents.set(child, index)));
  const { levels, lower } = lowerLevels(nodes, parents);
  /** @param {number[]} list */
  const finest = (list = []) => list.filter((node) => !lower.has(node));
  const roots = finest(json.scenes?.length ? json.scenes[json.scene ?? 0].nodes : [...nodes.keys()].filter((node) => !parents.has(node)));
  const order = [];
  const seen = new Set();
  for (const root of roots) {
    for (const pending = [{ index: root, parent: -1 }]; pending.length > 0;) {
      const { index, parent } = /** @type {typeof pending[0]} */ (pending.pop());
      if (seen.has(index)) throw new RangeError("a node is in the scene twice");
      seen.add(index);
      for (const level of levels[index]) roots.push(level);
      for (const child of finest(nodes[index].children).reverse()) pending.push({ index: child, parent: order.length });
      order.push({ index, parent, isLower: lower.has(root) });
    }
  }
  return order;
}

/**
 * @param {any} json @param {ReturnType<typeof sceneOrder>} order @param {{node: number}[]} joints
 * @returns {SceneNode[]}
 */
export function readNodes(json, order, joints) {
  const jointOf = new Map(joints.map(({ node }, joint) => [node, joint]));
  return order.filter(({ isLower }) => !isLower).map(({ index, parent }) => {
    const { name = "", matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = json.nodes[index];
    const rest = matrix ? copyAffine(matrix, /** @type {number[]} */ ([])) : compose(translation, rotation, scale);
    return { name, parent, joint: jointOf.get(index) ?? -1, rest };
  });
}
