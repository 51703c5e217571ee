// Runs the gloam program, compiled to WebAssembly, once.

// Bundlers copy these two as they are. The first starts its own threads from its URL.
const LOADER = new URL("../wasm/gloam.js", import.meta.url);
const BINARY = new URL("../wasm/gloam.wasm", import.meta.url);

const PAGES_PER_MIB = 16;
export const LEAST_MEMORY = 32;
export const MOST_MEMORY = 4096;

/**
 * @typedef {object} Host
 * @property {number} cores 0 where no thread can be started; the program then blocks this one.
 * @property {number} [memory] In MiB.
 * @property {(emscripten: any) => void} prepare Sets up the files.
 * @property {(descriptor: 1 | 2, bytes: Uint8Array) => void} write
 * @property {(advice: string) => void} onOutOfMemory
 */

/**
 * The memory has its whole size from the start, since a thread may see another's growth late. The system commits only
 * the pages that are used. A device that will not reserve that much gets half, and so on.
 * @param {number} mebibytes @returns {WebAssembly.Memory}
 */
function reserveMemory(mebibytes) {
  const pages = Math.min(Math.floor(mebibytes * PAGES_PER_MIB), 65535); // A 32-bit size cannot hold 4 GiB.
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch (cause) {
    if (cause instanceof RangeError && mebibytes >= 2 * LEAST_MEMORY) return reserveMemory(mebibytes / 2);
    throw new Error(`this system gives WebAssembly no shared memory (${cause})`, { cause });
  }
}

/** @param {Record<string, unknown>} settings */
async function instantiate(settings) {
  try {
    const { default: create } = await import(/* webpackIgnore: true */ /* @vite-ignore */ LOADER.href);
    return await create({ ...settings, locateFile: () => BINARY.href, printErr: () => {} });
  } catch (cause) {
    throw new Error(`cannot load ${BINARY.href}, which needs WebAssembly with SIMD, threads and exceptions (${cause})`, { cause });
  }
}

/** Emscripten's callMain would start a thread. @param {any} emscripten @param {string[]} words @returns {number} */
function callMainHere(emscripten, words) {
  const pointers = [...["gloam", ...words].map((word) => emscripten.stringToNewUTF8(word)), 0];
  const list = emscripten._malloc(4 * pointers.length);
  pointers.forEach((pointer, index) => emscripten.setValue(list + 4 * index, pointer, "*"));
  return emscripten._main(pointers.length - 1, list);
}

/** What to say when the program traps, which is an uncaught error of its thread. @param {unknown} cause */
export const crashMessage = (cause) =>
  `the baker crashed (${/** @type {any} */ (cause)?.message ?? cause}); the file may be damaged, or too large`;

/** @param {string[]} words @param {Host} host @returns {Promise<number>} The exit status. */
export async function runProgram(words, { cores, memory = MOST_MEMORY, prepare, write, onOutOfMemory }) {
  const wasmMemory = reserveMemory(memory);
  // Without cross-origin isolation the memory is still shared, but its class has no name.
  globalThis.SharedArrayBuffer ??= /** @type {any} */ (wasmMemory.buffer.constructor);
  const advice = `the bake needs more than the ${Math.round(wasmMemory.buffer.byteLength / 2 ** 20)} MiB of memory that ` +
    "WebAssembly has here; use fewer threads, a smaller model or the native gloam";

  /** @type {(status: number) => void} */
  let onExit = () => {};
  const exited = new Promise((resolve) => (onExit = resolve));
  const emscripten = await instantiate({ wasmMemory, cores: cores || 1, onExit, onOutOfMemory: () => onOutOfMemory(advice) });
  for (const descriptor of /** @type {const} */ ([1, 2])) {
    const stream = emscripten.FS.getStream(descriptor);
    stream.tty = undefined;
    stream.stream_ops = {
      /** @param {unknown} _stream @param {Int8Array} heap @param {number} offset @param {number} length */
      write(_stream, heap, offset, length) {
        write(descriptor, new Uint8Array(heap.buffer, offset, length).slice());
        return length;
      },
    };
  }
  prepare(emscripten);
  if (cores > 0) {
    emscripten.callMain([...words]);
    return exited;
  }
  try {
    return callMainHere(emscripten, words);
  } catch (cause) {
    throw new Error(crashMessage(cause), { cause });
  }
}
