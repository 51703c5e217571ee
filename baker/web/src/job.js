// The worker's side of bake(): runs the command on files in memory.
import { runProgram } from "./program.js";

/** @import { Request } from "./request.js" */
/**
 * @typedef {{progress: number} | {warning: string} | {error: string} | {outOfMemory: string}
 *   | {written: [string, Uint8Array<ArrayBuffer>][]}} Message
 */

const FOLDER = "/model";

/** Reads the program's stderr, in which a message's later lines are indented. @param {(message: Message) => void} post */
export function messageReader(post) {
  const decoder = new TextDecoder();
  let text = "";
  return (/** @type {Uint8Array} */ bytes) => {
    text += decoder.decode(bytes, { stream: true });
    if (!text.endsWith("\n")) return;
    for (const [, kind, rest] of text.matchAll(/^(progress|warning|error): (.*(?:\n {2}.*)*)/gm)) {
      post(kind === "progress" ? { progress: Number(rest) } : kind === "warning" ? { warning: rest } : { error: rest });
    }
    text = "";
  };
}

/**
 * @param {Request} request @param {number} cores As `runProgram` takes it.
 * @param {(message: Message, transfer?: ArrayBuffer[]) => void} post
 */
export async function runJob({ words, output, files, memory }, cores, post) {
  const read = messageReader(post);
  /** @type {any} */
  let FS;
  /** @type {string[]} */
  let given = [];
  const prepare = (/** @type {any} */ emscripten) => {
    ({ FS } = emscripten);
    FS.mkdir(FOLDER);
    FS.chdir(FOLDER);
    for (const [path, bytes] of files) {
      try {
        FS.createPath(FOLDER, path.replace(/[^/]*$/, ""));
        FS.writeFile(path, bytes, { canOwn: true });
      } catch (cause) {
        throw new Error(`'${path}' cannot be the path of a file`, { cause });
      }
    }
    given = FS.readdir(FOLDER);
  };
  try {
    const status = await runProgram(words, {
      cores, memory, prepare,
      write: (descriptor, bytes) => descriptor === 2 && read(bytes),
      onOutOfMemory: (outOfMemory) => post({ outOfMemory }),
    });
    if (status !== 0) throw new Error(`the baker ended with status ${status}`);
    /** @type {[string, Uint8Array<ArrayBuffer>][]} */
    const written = FS.readdir(FOLDER).filter((/** @type {string} */ name) => name === output || !given.includes(name))
      .map((/** @type {string} */ name) => [name, FS.readFile(name)]);
    post({ written }, written.map(([, bytes]) => bytes.buffer));
  } catch (error) {
    post({ error: /** @type {Error} */ (error).message });
  }
}
