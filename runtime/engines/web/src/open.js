// Opens a bake from whatever a project has at hand.
import { Bake } from "./bake.js";
import { completeEmbedded } from "./embedded.js";
import { Glb, recordOf } from "./glb.js";
import { readGlb } from "./read_glb.js";
import { wasmBase64 } from "./wasm.js";
import { writeGloam } from "./write_gloam.js";

/** @typedef {{parser: {json: any, getDependency(type: string, index: number): Promise<any>}}} LoadedGltf */
/** @typedef {string | URL | Request | Response | Blob | ArrayBuffer | ArrayBufferView | LoadedGltf | Bake} BakeSource */

const LATEST_VERSION = 3;

/** @type {[RegExp, string][]} What servers send in place of the file that was meant. */
const MISTAKES = [
  [/^\s*</, "this is a web page, and not a bake; check the URL, since many servers answer an unknown one with their index page"],
  [/^\s*\{/, "this is JSON; for a .gltf file, pass what GLTFLoader loaded, or the file of gloam export"],
  [/^version \S+git-lfs/, "this is a Git LFS pointer, and not the file; run git lfs pull"],
];

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** @param {Uint8Array} bytes A .gloam file. @param {Bake["matching"]["stored"]} [stored] */
async function instantiate(bytes, stored) {
  compiled ??= WebAssembly.compile(decodeBase64(wasmBase64));
  return new Bake(await WebAssembly.instantiate(await compiled), bytes, stored);
}

/** @param {string} base64 */
function decodeBase64(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; ++index) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

/** @param {() => Glb} parse */
function openGltf(parse) {
  try {
    const glb = parse();
    const { version, layout, bufferView } = recordOf(glb.json);
    if (version > LATEST_VERSION) throw new Error(`it has format version ${version}; update this package`);
    if (layout === undefined) {
      throw new Error("it holds no bake; run gloam bake on it. Tools such as gltfpack strip a bake: for their output, " +
        "open the file of gloam export");
    }
    const bytes = bufferView === undefined ? undefined : completeEmbedded(glb);
    if (bytes) return instantiate(bytes);
    if (version > 2) throw new Error("its meshes or targets were changed after the bake; bake it again");
    const data = readGlb(glb);
    return instantiate(writeGloam(data), data.stored);
  } catch (cause) {
    const reason = cause instanceof Error && cause.name === "Error" ? cause.message : "it is damaged";
    throw new Error(`cannot read the bake in this glTF file: ${reason}`, { cause });
  }
}

/** @param {Uint8Array} bytes */
function openBytes(bytes) {
  const start = new TextDecoder().decode(bytes.subarray(0, 64));
  if (start.startsWith("glTF")) return openGltf(() => Glb.parse(bytes));
  const mistake = MISTAKES.find(([pattern]) => pattern.test(start));
  if (mistake) throw new Error(mistake[1]);
  return instantiate(bytes);
}

/** @param {string} url @param {() => Promise<Response> | Response} respond */
async function openResponse(url, respond) {
  try {
    const response = await respond();
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
    if (response.bodyUsed) throw new Error("its body was read already; pass those bytes, or response.clone()");
    return await openBytes(new Uint8Array(await response.arrayBuffer()));
  } catch (cause) {
    throw new Error(`cannot open ${url || "the response"}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** @param {any} value */
function describe(value) {
  if (value?.isObject3D) return "an Object3D; pass the whole gltf, and not its scene";
  return value === null || value === undefined ? String(value) : `a value of the type ${value.constructor?.name ?? typeof value}`;
}

/**
 * Opens a .gloam file, or a baked .glb or .vrm. It throws if that is damaged or holds no bake.
 * @param {BakeSource | PromiseLike<BakeSource>} source A URL, a Response, a Blob, the bytes, or what GLTFLoader loaded.
 * @returns {Promise<Bake>}
 */
export async function openBake(source) {
  /** @type {any} */
  const given = typeof (/** @type {any} */ (source)?.then) === "function" ? await source : source;
  if (given instanceof Bake) return given;
  if (ArrayBuffer.isView(given)) return openBytes(new Uint8Array(given.buffer, given.byteOffset, given.byteLength));
  // By its tag, since instanceof fails for the buffers of another frame.
  if (/ArrayBuffer$/.test(given?.[Symbol.toStringTag])) return openBytes(new Uint8Array(given));
  if (typeof given === "string" || given instanceof URL) return openResponse(String(given), () => fetch(given));
  if (given instanceof Request) return openResponse(given.url, () => fetch(given));
  if (given instanceof Response) return openResponse(given.url, () => given);
  if (given instanceof Blob) return openBytes(new Uint8Array(await given.arrayBuffer()));
  if (given?.parser?.json) {
    const { json } = given.parser;
    // The loader keeps the buffer, so nothing is fetched again.
    const binary = recordOf(json).layout === undefined ? [] : await given.parser.getDependency("buffer", 0);
    return openGltf(() => new Glb(json, new Uint8Array(binary)));
  }
  throw new TypeError(`openBake takes a URL, a Response, a Blob, bytes or a loaded gltf, but got ${describe(given)}`);
}
