// Finds the model among the files that a visitor gives.

/**
 * @typedef {object} Model
 * @property {string} name
 * @property {ArrayBuffer} bytes
 * @property {ArrayBuffer} [bake] Its .gloam file, or the model again if it is baked.
 * @property {Record<string, Blob>} others By their paths from the model's folder.
 */

const MODEL = /\.(glb|gltf|vrm|fbx|obj|dae|ply|stl|pmx)$/i;
const MOST_BYTES = 2 ** 30;

/** @param {any} entry A file or a folder. @returns {Promise<[string, Blob][]>} */
async function filesUnder(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject))]];
  const reader = entry.createReader();
  const files = [];
  for (;;) { // A reader gives a folder's entries in batches.
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const child of batch) files.push(...await filesUnder(child));
  }
}

/** The files of a drop by their paths, with those inside its folders. @param {DataTransfer} transfer */
export async function droppedFiles({ items }) {
  const lists = [...items].filter(({ kind }) => kind === "file").map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), /** @type {File} */ (item.getAsFile())];
    return entry?.isDirectory ? filesUnder(entry) : /** @type {[string, Blob][]} */ ([[file.name, file]]);
  });
  return new Map((await Promise.all(lists)).flat());
}

/** Throws if it is binary glTF, but not whole. Other faults are for the baker to name.
 * @param {string} name @param {ArrayBuffer} bytes */
function isBaked(name, bytes) {
  const text = (/** @type {number} */ start, /** @type {number} */ end) => new TextDecoder().decode(bytes.slice(start, end));
  if (text(0, 4) !== "glTF") return false;
  const view = new DataView(bytes);
  if (bytes.byteLength < 20 || bytes.byteLength < view.getUint32(8, true)) {
    throw new Error(`${name} is truncated: it ends after ${bytes.byteLength} bytes. Copy or export it again.`);
  }
  try {
    return JSON.parse(text(20, 20 + view.getUint32(12, true))).extensionsUsed?.includes("GLOAM_occlusion") === true;
  } catch (cause) {
    throw new Error(`${name} is damaged: its JSON cannot be read. Export it again.`, { cause });
  }
}

/** @param {Map<string, Blob>} files @returns {Promise<Model>} */
export async function readModel(files) {
  const models = [...files].filter(([path]) => MODEL.test(path));
  if (models.length === 0) throw new Error("There is no model among these files. Drop a .glb, .gltf, .vrm, .fbx, .obj, .dae, .ply, .stl or .pmx file.");
  if (models.length > 1) throw new Error(`Drop one model at a time, and not both ${models[0][0]} and ${models[1][0]}.`);
  const [[path, file]] = models;
  const folder = path.replace(/[^/]*$/, "");
  const name = path.slice(folder.length);
  if (file.size > MOST_BYTES) throw new Error(`${name} is over 1 GiB, which is too large for WebAssembly's memory. Use the native gloam.`);
  const bytes = await file.arrayBuffer();
  const holdsBake = isBaked(name, bytes);
  // The page draws only binary glTF, so any other model is baked again.
  const beside = /\.(glb|vrm)$/i.test(name) ? [...files].find(([other]) => other.endsWith(".gloam"))?.[1] : undefined;
  const up = folder.replace(/[^/]+/g, "..");
  const others = [...files].filter(([other]) => other !== path)
    .map(([other, blob]) => [other.startsWith(folder) ? other.slice(folder.length) : up + other, blob]);
  return { name, bytes, bake: await beside?.arrayBuffer() ?? (holdsBake ? bytes : undefined), others: Object.fromEntries(others) };
}
