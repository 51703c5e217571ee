import { Worker } from "node:worker_threads";
import { bakeIn } from "./bake.js";

/** @type {import("./bake.js").StartWorker} The caller's flags, such as --input-type, are not for this worker. */
const startWorker = (onMessage, onCrash) =>
  new Worker(new URL("./node_worker.js", import.meta.url), { execArgv: [] }).on("message", onMessage).on("error", onCrash);

/** @type {typeof import("./types.js").bake} */
export const bake = (model, options, context) => bakeIn(startWorker, model, options, context);
