// The demo page: bakes a dropped model, and shows it with and without its occlusion.
import { droppedFiles, readModel } from "./files.js";
import { element, show, viewer } from "./viewer.js";

/** @import { Model } from "./files.js" */

const SAMPLE = "ogre.baked.glb";

/** @type {AbortController | undefined} Of the files that were given last. */
let current;
/** @type {Map<string, Blob> | undefined} The last files that had no bake, to bake again at another quality. */
let unbaked;

/** @param {number} seconds */
const duration = (seconds) => (seconds < 100 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`);

/** @param {boolean} busy */
function setBusy(busy) {
  element("#busy").hidden = !busy;
  viewer.paused = busy;
}

/** @returns {Promise<typeof import("../../../../baker/web/src/types.js")>} */
const loadBaker = () => import(new URL("baker/src/browser.js", location.href).href).catch((cause) => {
  throw new Error("cannot load the baker, so this page can only show models that are baked already", { cause });
});

/** Bakes a model, and offers the result. @param {Model} model @param {AbortSignal} signal */
async function bakeModel({ name, bytes, others }, signal) {
  const best = element("#quality").value === "best";
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  const { bake } = await loadBaker();
  const baked = await bake(bytes, { best }, {
    name, files: others, signal,
    onProgress(fraction) {
      element("progress").value = fraction;
      const left = fraction > 0.03 ? `, about ${duration(seconds() * (1 - fraction) / fraction)} left` : "";
      element("#stage").textContent = `Baking ${name}: ${Math.floor(100 * fraction)}%${left}`;
    },
    onWarning(message) {
      element("#warnings").appendChild(document.createElement("li")).textContent = message;
    },
  });
  const link = element("#download");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([baked], { type: "model/gltf-binary" }));
  link.download = name.replace(/\.[^.]*$/, /\.vrm$/i.test(name) ? ".baked.vrm" : ".baked.glb");
  link.textContent = `Download ${link.download} (${(baked.length / 1e6).toFixed(1)} MB)`;
  link.hidden = false;
  element("#status").textContent = `Baked ${name} in ${duration(seconds())}${best ? "" : ", as a draft"}.`;
  return baked.buffer;
}

/** @param {Map<string, Blob> | Promise<Map<string, Blob>>} given By their paths. */
async function open(given) {
  current?.abort();
  const { signal } = (current = new AbortController());
  for (const selector of ["#message", "#warnings"]) element(selector).replaceChildren();
  element("#stage").textContent = "Reading";
  element("progress").removeAttribute("value");
  setBusy(true);
  try {
    const files = await given;
    const model = await readModel(files);
    signal.throwIfAborted();
    const bytes = model.bake ? model.bytes : await bakeModel(model, signal);
    unbaked = model.bake ? undefined : files;
    await show(bytes, model.bake ?? bytes, signal).catch((cause) => {
      throw new Error(`cannot show ${model.name}: ${cause?.message ?? cause}`, { cause });
    });
    if (model.bake) {
      element("#download").hidden = true;
      element("#status").textContent = model.name === SAMPLE ? "" : `${model.name} is baked already.`;
    }
  } catch (error) {
    if (!signal.aborted) element("#message").textContent = error instanceof Error ? error.message : String(error);
  }
  if (current.signal === signal) setBusy(false);
}

element("#cancel").onclick = () => current?.abort();
element("#quality").onchange = () => unbaked && open(unbaked);
element("#files").onchange = () => {
  const files = [...element("#files").files];
  element("#files").value = ""; // So that the same file can be chosen again.
  if (files.length > 0) open(new Map(files.map((file) => [file.name, file])));
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (event.dataTransfer) open(droppedFiles(event.dataTransfer));
};

await open(fetch(SAMPLE).then(async (response) => {
  if (!response.ok) throw new Error(`cannot load the sample: the server answered ${response.status}`);
  return new Map([[SAMPLE, await response.blob()]]);
}));
