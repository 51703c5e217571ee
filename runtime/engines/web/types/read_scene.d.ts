import type { SceneNode } from "./bake.js";
/**
 * @param {any} json
 * @returns {{index: number, parent: number, isLower: boolean}[]} Depth first, and then the lower levels of detail,
 *   even where the file lists those beside the finest. `parent` is a place in this list, or -1.
 */
export declare function sceneOrder(json: any): {
    index: number;
    parent: number;
    isLower: boolean;
}[];
/**
 * @param {any} json @param {ReturnType<typeof sceneOrder>} order @param {{node: number}[]} joints
 * @returns {SceneNode[]}
 */
export declare function readNodes(json: any, order: ReturnType<typeof sceneOrder>, joints: {
    node: number;
}[]): SceneNode[];
