export { Attachment } from "./attachment.js";
export { Bake } from "./bake.js";
export { openBake } from "./open.js";
export type BakeSource = import("./open.js").BakeSource;
export type Expression = import("./bake.js").Expression;
export type PlayingClip = import("./bake.js").PlayingClip;
export type Pose = import("./bake.js").Pose;
export type Surface = import("./bake.js").Surface;
/** @typedef {import("./open.js").BakeSource} BakeSource */
/** @typedef {import("./bake.js").Expression} Expression */
/** @typedef {import("./bake.js").PlayingClip} PlayingClip */
/** @typedef {import("./bake.js").Pose} Pose */
/** @typedef {import("./bake.js").Surface} Surface */
