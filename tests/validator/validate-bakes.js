// Usage: node validate-bakes.js GLOAM MODEL...   (scripts/test-validator runs it)
"use strict";

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const validator = require("gltf-validator");

const bakes = [
  { output: "normal-w.glb", flags: [] },
  { output: "directional.glb", flags: ["--bent-normals", "--sh"] },
  { output: "color.glb", flags: ["--layout", "color"] },
  { output: "static.gltf", flags: ["--layout", "static"] },
  { output: "texture.glb", flags: ["--texture", "32"] },
];

async function errorsOf(file) {
  const report = await validator.validateBytes(fs.readFileSync(file), {
    maxIssues: 0,
    externalResourceFunction: async (uri) =>
      fs.readFileSync(path.resolve(path.dirname(file), decodeURIComponent(uri))),
  });
  return report.issues.messages.filter((issue) => issue.severity === 0);
}

/** Errors are matched by code, since a bake may move one to another index. */
function newErrors(before, after) {
  const known = before.map((error) => error.code);
  return after.filter((error) => {
    const index = known.indexOf(error.code);
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}

async function checkModel(gloam, model, folder) {
  const before = await errorsOf(model);
  const failures = [];
  for (const { output, flags } of bakes) {
    const baked = path.join(folder, output);
    execFileSync(gloam, ["bake", model, "-o", baked, "--rays", "4", ...flags], { stdio: "pipe" });
    for (const error of newErrors(before, await errorsOf(baked)))
      failures.push(`${output}: ${error.code} at ${error.pointer}: ${error.message}`);
  }
  return failures;
}

async function main([gloam, ...models]) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "gloam-validator-"));
  let failed = 0;
  for (const model of models) {
    const failures = await checkModel(gloam, model, folder).catch((error) => [String(error)]);
    console.log(`${failures.length === 0 ? "ok  " : "FAIL"} ${model}`);
    for (const failure of failures.slice(0, 10)) console.log(`       ${failure}`);
    if (failures.length > 0) failed += 1;
  }
  fs.rmSync(folder, { recursive: true });
  console.log(`${models.length - failed} of ${models.length} models have no new error`);
  process.exitCode = failed === 0 && models.length > 0 ? 0 : 1;
}

main(process.argv.slice(2));
