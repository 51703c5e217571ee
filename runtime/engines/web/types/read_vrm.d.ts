import type { ExpressionData } from "./write_gloam.js";
/**
 * Of several binds of one target, the largest counts.
 * @param {string} name @param {[number | undefined, number][]} binds Each a target and its weight.
 * @returns {ExpressionData}
 */
export declare function makeExpression(name: string, binds: [number | undefined, number][]): ExpressionData;
/** @param {any} json @param {number[][]} meshTargets @returns {ExpressionData[]} */
export declare function readExpressions(json: any, meshTargets: number[][]): ExpressionData[];
