// How bake() deals with its worker, which is a stand-in here.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bakeIn } from "../src/bake.js";

const GLB = new TextEncoder().encode("glTF");
const DONE = { written: [["model.baked.glb", Uint8Array.of(7)], ["report.json", Uint8Array.of(8)]] };

/** Bakes with a worker that sends these messages, and crashes at an Error. It must be ended in every case. */
async function bakeWith(messages, context) {
  let running = 0;
  const start = (onMessage, onCrash) => ({
    postMessage() {
      ++running;
      for (const message of messages) (message instanceof Error ? onCrash : onMessage)(message);
    },
    terminate: () => (running = 0),
  });
  return bakeIn(start, GLB, {}, context).finally(() => assert.equal(running, 0));
}

test("progress, warnings and other files reach the caller", async () => {
  const seen = [];
  const note = (what) => seen.push(what);
  const baked = await bakeWith([{ progress: 0.5 }, { warning: "thin" }, DONE], { onProgress: note, onWarning: note, onFile: note });
  assert.deepEqual([baked, seen], [Uint8Array.of(7), [0.5, "thin", "report.json", 1]]);
  await bakeWith([DONE], { onWarning: note });
  assert.match(seen.at(-1), /also wrote report.json/);
});

test("a failure rejects with its first cause", async () => {
  await assert.rejects(bakeWith([{ error: "truncated" }, { error: "status 2" }]), { message: "truncated" });
  await assert.rejects(bakeWith([new Error("unreachable")]), /the baker crashed \(unreachable\)/);
  await assert.rejects(bakeWith([{ outOfMemory: "too large" }, new Error("unreachable")]), { message: "too large" });
  await assert.rejects(bakeWith([{ progress: 0 }, DONE], { onProgress: () => assert.fail("the caller's own") }), /the caller's own/);
});

test("nothing is reported after a signal", async () => {
  const controller = new AbortController();
  const seen = [];
  const context = { signal: controller.signal, onProgress: (fraction) => seen.push(fraction) && controller.abort() };
  await assert.rejects(bakeWith([{ progress: 0.1 }, { progress: 0.2 }, DONE], context), { name: "AbortError" });
  await assert.rejects(bakeWith([DONE], context), { name: "AbortError" });
  assert.deepEqual(seen, [0.1]);
});
