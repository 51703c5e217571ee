// Turns the arguments of bake() into a command line and its files.
import { LEAST_MEMORY, MOST_MEMORY } from "./program.js";

/** @import { BakeContext, BakeOptions, Bytes } from "./types.js" */
/** @typedef {{words: string[], output: string, files: [string, Uint8Array][], memory: number}} Request */

const MOST_FILE_BYTES = 2 ** 30; // The program's own limit.

/** @type {[RegExp, string][]} How a file of each format starts. */
const SIGNATURES = [
  [/^glTF/, "glb"], [/^\s*\{/, "gltf"], [/^(Kaydara FBX|; FBX)|FBXHeaderExtension/, "fbx"], [/^PMX /, "pmx"], [/^ply\s/, "ply"],
  [/<COLLADA/, "dae"], [/^\s*solid\s/, "stl"], [/^(v|mtllib)\s/m, "obj"],
];

/** @param {Uint8Array} bytes */
function guessName(bytes) {
  if (bytes.length === 0) throw new Error("the model is empty");
  const start = new TextDecoder().decode(bytes.subarray(0, 16384));
  const extension = SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
  if (!extension) throw new Error('cannot tell the format of these bytes; if they are a model, give its name, as in {name: "hero.stl"}');
  return `model.${extension}`;
}

/** A copy, which can be handed to the worker. @param {Bytes} source @param {string} what */
async function copyOf(source, what) {
  const isBlob = source instanceof Blob;
  // By its tag, since instanceof fails for the buffers of another frame.
  if (!isBlob && !ArrayBuffer.isView(source) && !/ArrayBuffer$/.test(source?.[Symbol.toStringTag])) {
    throw new TypeError(`${what} must be bytes or a Blob, and not ${source?.constructor?.name ?? source}`);
  }
  const size = isBlob ? source.size : source.byteLength;
  if (size > MOST_FILE_BYTES) throw new Error(`${what} has ${size} bytes, over WebAssembly's limit of 1 GiB; use the native gloam`);
  if (isBlob) return new Uint8Array(await source.arrayBuffer());
  return (ArrayBuffer.isView(source) ? new Uint8Array(source.buffer, source.byteOffset, size) : new Uint8Array(source)).slice();
}

/** @param {BakeOptions} options */
function flagsOf(options) {
  return Object.entries(options).flatMap(([name, given]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (["--output", "--out-dir", "--help"].includes(flag)) throw new TypeError(`bake() returns the model, and has no option ${name}`);
    if (["--on-progress", "--on-warning", "--on-file", "--signal", "--name", "--files", "--memory"].includes(flag)) {
      throw new TypeError(`${name} goes in the third argument of bake()`);
    }
    return [given].flat().filter((value) => value !== undefined && value !== false).map((value) => {
      if (value === true) return flag;
      if (typeof value === "string" || typeof value === "number") return `${flag}=${value}`;
      throw new TypeError(`the option ${name} must be a boolean, a number, a string or a list of strings`);
    });
  });
}

/** @param {Bytes} model @param {BakeOptions} options @param {BakeContext} context @returns {Promise<Request>} */
export async function makeRequest(model, options, { name, files = {}, memory = MOST_MEMORY }) {
  if (!(memory >= LEAST_MEMORY && memory <= MOST_MEMORY)) throw new RangeError(`memory must be from ${LEAST_MEMORY} to ${MOST_MEMORY} MiB`);
  const flags = flagsOf(options);
  const bytes = await copyOf(model, "the model");
  const input = (name ?? /** @type {File} */ (model).name)?.replace(/^.*[/\\]/, "") || guessName(bytes);
  const output = `${input.replace(/\.[^.]*$/, "")}.baked.${/\.vrm$/i.test(input) ? "vrm" : "glb"}`;
  /** @type {Request["files"]} */
  const others = await Promise.all(Object.entries(files).map(async ([path, source]) => [path, await copyOf(source, path)]));
  return { words: ["bake", "--progress", `--output=${output}`, ...flags, "--", input], output, files: [...others, [input, bytes]], memory };
}
