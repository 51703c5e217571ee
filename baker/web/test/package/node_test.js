// bake() and the command, in Node. The command's own tests are those of the native gloam.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { COMMAND, LID, PACKED, assertSameAsNative, bake, inRepository, largeModel, run, temporary } from "./installed.js";

const command = (...words) => spawnSync(COMMAND, words, { cwd: temporary("."), encoding: "utf8" });

test("the package is at most 5 MB, and has the native gloam's version", () => {
  assert.ok(statSync(PACKED).size <= 5e6);
  assert.equal(command("--version").stdout, run("gloam", "--version"));
});

test("bake() gives the native values, with progress, and the same bytes on one thread", async () => {
  const fractions = [];
  const baked = await bake(LID, { best: true }, { onProgress: (fraction) => fractions.push(fraction) });
  assertSameAsNative(baked, temporary("lid.glb"), "--best");
  assert.ok(fractions.length > 1 && fractions.at(-1) === 1);
  assert.deepEqual(fractions, fractions.toSorted());
  assert.deepEqual(await bake(LID, { best: true, threads: 1 }), baked);
});

test("bake() reads other files, and returns those that it writes", async () => {
  const obj = (height) => Buffer.from(`mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 ${height} 1\nf 1 2 3\n`);
  const files = { "a.mtl": Buffer.from("newmtl red\nKd 1 0 0\n"), "shapes/up.obj": new Blob([obj(1)]) };
  const written = new Map();
  const context = { files, onFile: (name, bytes) => written.set(name, bytes), onWarning: assert.fail };
  const text = Buffer.from(await bake(obj(0), { target: "shapes/", report: "report.json" }, context)).toString("latin1");
  assert.match(text, /"targetNames":\["up"\]/);
  assert.match(text, /"baseColorFactor":\[1(\.0)?,0/);
  assert.equal(JSON.parse(Buffer.from(written.get("report.json"))).input, "model.obj");
});

test("a bake that is cancelled leaves nothing running", () => {
  const script = `import { bake } from "gloam-baker"; import { readFileSync } from "node:fs";
    const stop = new AbortController();
    await bake(readFileSync("lid.glb"), { rays: 65536, mixes: true, mixPoses: 100000 }, { signal: stop.signal, onProgress: () => stop.abort() })
      .catch(({ name }) => console.log(name));`;
  const { stdout, status } = spawnSync("node", ["--input-type=module", "-e", script], { cwd: temporary("."), encoding: "utf8", timeout: 60_000 });
  assert.deepEqual([stdout, status], ["AbortError\n", 0]);
});

test("bad input gets a clear error, and the next bake works", async () => {
  await assert.rejects(bake(LID.subarray(0, -100)), /model.glb: .*truncated/);
  await assert.rejects(bake(LID, { rayz: 1 }), /there is no flag --rayz/);
  await assert.rejects(bake(LID, {}, { name: "a.3ds" }), /built without assimp/);
  const large = largeModel();
  for (const memory of [32, 64, 128]) await assert.rejects(bake(large, {}, { memory }), new RegExp(`more than the ${memory} MiB of memory`));
  assertSameAsNative(await bake(LID), temporary("lid.glb"));
});

test("the command refuses a file that memory cannot hold", () => {
  writeFileSync(temporary("huge.glb"), LID);
  truncateSync(temporary("huge.glb"), 2 ** 32);
  const { status, stderr } = command("bake", "huge.glb");
  assert.equal(status, 2);
  assert.match(stderr, /huge.glb: cannot read it: its 4294967296 bytes are over the limit of 1 GiB/);
});

test("the command follows relative links, and writes to a pipe", () => {
  mkdirSync(temporary("a/é"), { recursive: true });
  symlinkSync("a/é", temporary("short"));
  symlinkSync("../../lid.glb", temporary("a/é/in.glb"));
  writeFileSync(temporary("a/real.glb"), "");
  symlinkSync("../real.glb", temporary("a/é/out.glb"));
  const { stdout, stderr } = spawnSync("sh", ["-c", `'${COMMAND}' bake short/in.glb -o short/out.glb --report /dev/stdout | cat`],
    { cwd: temporary("."), encoding: "utf8" });
  assert.match(stdout, /"input": "short\/in.glb"/, stderr);
  assert.ok(lstatSync(temporary("a/é/out.glb")).isSymbolicLink());
  assertSameAsNative(readFileSync(temporary("a/real.glb")), temporary("lid.glb"));
});

test("TypeScript finds the types", () => {
  writeFileSync(temporary("use.ts"), `import { bake } from "gloam-baker";
    const baked = await bake(new Blob(), { best: true, rays: 64, bentNormals: true }, { onProgress: (done) => done.toFixed(1) });
    new Blob([baked]);
    // @ts-expect-error
    await bake("hero.glb");`);
  run(inRepository("runtime/engines/web/node_modules/.bin/tsc"), "--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", temporary("use.ts"));
});
