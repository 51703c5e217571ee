// bake(), but for how a worker is started. Each bake has its own, so nothing outlives a crash or a cancelled bake.
import { crashMessage } from "./program.js";
import { makeRequest } from "./request.js";

/** @import { Message } from "./job.js" */
/** @import { BakeContext, BakeOptions, Bytes } from "./types.js" */

/**
 * @callback StartWorker
 * @param {(message: Message) => void} onMessage
 * @param {(cause: unknown) => void} onCrash
 * @returns {{postMessage(message: unknown, transfer: any[]): void, terminate(): unknown}}
 */

/**
 * @param {StartWorker} startWorker @param {Bytes} model @param {BakeOptions} [options] @param {BakeContext} [context]
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function bakeIn(startWorker, model, options = {}, context = {}) {
  const {
    signal, onProgress, onWarning = (message) => console.warn(`gloam: ${message}`),
    onFile = (name) => onWarning(`the bake also wrote ${name}; pass onFile to get it`),
  } = context;
  const request = await makeRequest(model, options, context);
  signal?.throwIfAborted();

  return new Promise((resolve, reject) => {
    let memoryAdvice = "";
    let hasEnded = false;
    const end = () => {
      hasEnded = true;
      signal?.removeEventListener("abort", onAbort);
      worker.terminate();
    };
    const fail = (/** @type {unknown} */ reason) => {
      end();
      reject(reason);
    };
    const onAbort = () => fail(signal?.reason);

    /** @param {Message} message */
    function receive(message) {
      if ("progress" in message) onProgress?.(message.progress);
      else if ("warning" in message) onWarning(message.warning);
      else if ("outOfMemory" in message) memoryAdvice = message.outOfMemory;
      else if ("error" in message) throw new Error(memoryAdvice || message.error);
      else {
        const files = new Map(message.written);
        for (const [name, bytes] of files) if (name !== request.output) onFile(name, bytes);
        onProgress?.(1);
        end();
        resolve(/** @type {Uint8Array<ArrayBuffer>} */ (files.get(request.output)));
      }
    }

    const worker = startWorker((message) => {
      try {
        if (!hasEnded) receive(message);
      } catch (error) {
        fail(error);
      }
    }, (cause) => fail(new Error(memoryAdvice || crashMessage(cause), { cause })));
    signal?.addEventListener("abort", onAbort);
    worker.postMessage(request, request.files.map(([, bytes]) => bytes.buffer));
  });
}
