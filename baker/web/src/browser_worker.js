import { runJob } from "./job.js";

/** @type {Parameters<typeof runJob>[2]} */
const post = (message, transfer) => postMessage(message, { transfer });

addEventListener("message", ({ data: request }) => {
  if (!crossOriginIsolated) {
    post({
      warning: "this page is not cross-origin isolated, so the bake runs on one thread; serve it with the headers " +
        "Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp",
    });
  }
  runJob(request, crossOriginIsolated ? navigator.hardwareConcurrency : 0, post);
}, { once: true });
