import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear, evaluateCase, inRepository, printedValues, run, temporary } from "./helpers.js";

test("src/wasm.js was made from today's C evaluator; if not, run ./generate", () => {
  const hash = createHash("sha256");
  for (const name of readdirSync(inRepository("runtime/evaluate/gloam")).sort()) {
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

test("npm installs the repository by its git URL beside the oldest three.js, with its types", () => {
  const [inner, outer] = ["runtime/engines/web/package.json", "package.json"].map((name) => JSON.parse(readFileSync(inRepository(name))));
  for (const member of ["name", "version", "peerDependencies", "peerDependenciesMeta"]) assert.deepEqual(outer[member], inner[member]);
  assert.equal(JSON.stringify(outer.exports).replaceAll("runtime/engines/web/", ""), JSON.stringify(inner.exports));

  // A repository of the files as they are now, committed or not.
  const repository = temporary("repository");
  for (const name of run("git", "-C", inRepository(""), "ls-files", "-co", "--exclude-standard", "package.json", ".gitignore", "runtime/engines/web").trim().split("\n")) {
    if (existsSync(inRepository(name))) cpSync(inRepository(name), `${repository}/${name}`);
  }
  for (const words of [["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All"]]) {
    run("git", "-C", repository, ...words);
  }
  const project = temporary("project");
  const tools = inRepository("runtime/engines/web/node_modules");
  mkdirSync(project);
  writeFileSync(`${project}/package.json`, '{"type": "module"}');
  const inProject = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: "utf8" });
  inProject("npm", "install", "--silent", "--no-audit", "--no-fund", "--prefer-offline", "three@0.160.0", `git+file://${repository}`);
  assert.equal(inProject(process.execPath, "--input-type=module", "--eval",
    'import { openBake } from "gloam"; import { gloamPlugin } from "gloam/three"; console.log(openBake.name, gloamPlugin.name)').trim(),
  "openBake gloamPlugin");

  symlinkSync(`${tools}/@types`, `${project}/node_modules/@types`);
  writeFileSync(`${project}/use.ts`, `
    import { openBake, type Attachment, type Pose } from "gloam";
    import { attach, gloamPlugin, type ThreeOptions } from "gloam/three";
    import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
    const options: ThreeOptions = { direct: 0.7, actions: [] };
    const gltf = await new GLTFLoader().register(gloamPlugin(options)).loadAsync("hero.glb");
    const occlusion: Attachment = attach(gltf.scene, await openBake(gltf), options);
    const pose: Pose = { weights: { jawOpen: 1 } };
    occlusion.bake.evaluate(pose);
    // @ts-expect-error The types are not just any.
    occlusion.direct = "much";`);
  inProject(`${tools}/.bin/tsc`, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022", "use.ts");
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
