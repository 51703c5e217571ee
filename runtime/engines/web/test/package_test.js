import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear, evaluateCase, inRepository, run, temporary } from "./helpers.js";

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
