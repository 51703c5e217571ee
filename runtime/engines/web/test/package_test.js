import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear, evaluateCase, inRepository, printedValues, run, temporary } from "./helpers.js";

test("src/wasm.js was made from today's C evaluator; if not, run ./generate", () => {
  const hash = createHash("sha256");
  for (const name of ["evaluate.c", "evaluate.h", "evaluate_kernels.h"]) {
    hash.update(readFileSync(inRepository(`runtime/evaluate/gloam/${name}`)));
  }
  assert.ok(readFileSync(inRepository("runtime/engines/web/src/wasm.js"), "utf8").includes(hash.digest("hex")));
});

test("the packed package works with nothing else installed", async () => {
  const archive = run("npm", "pack", "--silent", "--pack-destination", temporary("."), inRepository("runtime/engines/web"));
  run("tar", "-xf", temporary(archive.trim()), "-C", temporary("."));
  const { exports } = JSON.parse(readFileSync(temporary("package/package.json")));
  for (const { types } of Object.values(exports)) assert.match(readFileSync(temporary(`package/${types}`), "utf8"), /export/);
  const { openBake } = await import(temporary(`package/${exports["."].default}`));
  const read = (name) => readFileSync(inRepository(`runtime/evaluate/conformance/${name}`));
  const { file, values, ...pose } = JSON.parse(read("vectors.json")).cases.at(-1);
  assertNear(evaluateCase(await openBake(read(file)), pose), values);
});

test("the example of docs/api.md prints what gloam values does", () => {
  mkdirSync(temporary("api/node_modules"), { recursive: true });
  symlinkSync(inRepository("runtime/engines/web"), temporary("api/node_modules/gloam"));
  const page = readFileSync(inRepository("docs/api.md"), "utf8");
  writeFileSync(temporary("api/example.mjs"), page.match(/```js\n(.*?)```/s)[1]);
  const baked = temporary("api/model.baked.glb");
  run("gloam", "bake", inRepository("tests/gltf/fixtures/version-1-full.glb"), "--best", "-o", baked);
  const printed = execFileSync(process.execPath, ["example.mjs"], { cwd: temporary("api"), encoding: "utf8" });
  assert.ok(Math.abs(Number(printed) - printedValues(baked, "--weights", "lift=0.7")[0]) < 0.002);
});
