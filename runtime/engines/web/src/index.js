export { Attachment } from "./attachment.js";
export { Bake } from "./bake.js";
export { openBake } from "./open.js";

/** @typedef {import("./open.js").BakeSource} BakeSource */
/** @typedef {import("./bake.js").Expression} Expression */
/** @typedef {import("./bake.js").PlayingClip} PlayingClip */
/** @typedef {import("./bake.js").Pose} Pose */
/** @typedef {import("./bake.js").Surface} Surface */
