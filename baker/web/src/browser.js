import { bakeIn } from "./bake.js";

/** @type {import("./bake.js").StartWorker} */
function startWorker(onMessage, onCrash) {
  const worker = new Worker(new URL("./browser_worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    if (event.message) onCrash(event);
    else onMessage({ error: "cannot load the baker's worker; serve all of gloam-baker's files from the page's own origin" });
  };
  return worker;
}

/** @type {typeof import("./types.js").bake} */
export const bake = (model, options, context) => bakeIn(startWorker, model, options, context);
