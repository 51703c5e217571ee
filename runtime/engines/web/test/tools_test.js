// Models that went through gltfpack or glTF-Transform, by the recipes of docs/web.md.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { Vector3 } from "three";
import { openBake } from "../src/index.js";
import { attach } from "../src/three.js";
import { topologyOf } from "../src/topology.js";
import { assertNear, inRepository, printedValues, run, temporary } from "./helpers.js";
import { bakeModel, glbOf, hinges, lidOverFloor } from "./models.js";
import { load, loadModel, meshesOf, playClip, shownOn, shownValues } from "./three_helpers.js";

const tool = (name, ...words) => run(inRepository(`runtime/engines/web/node_modules/.bin/${name}`), ...words);
const TOOLS = {
  gltfpack: (input, output) => tool("gltfpack", "-i", input, "-o", output, "-cc"),
  "glTF-Transform": (input, output) => tool("gltf-transform", "optimize", input, output, "--simplify", "false"),
};

function exported(file) {
  run("gloam", "export", file, "-o", temporary("flat.gloam"));
  return openBake(readFileSync(temporary("flat.gloam")));
}

/** Each vertex as three.js poses it, with the value that it is drawn with. One that only degenerate triangles have is not used. */
function drawnVertices(scene) {
  scene.updateMatrixWorld(true);
  return meshesOf(scene).flatMap((mesh) => {
    const values = shownOn(mesh);
    const used = new Set(topologyOf(mesh.geometry.index.array, values.length).used);
    return values.map((value, vertex) =>
      ({ value, isUsed: used.has(vertex), point: mesh.getVertexPosition(vertex, new Vector3()).applyMatrix4(mesh.matrixWorld) }));
  });
}

/** In a pose, each vertex has the value of one that `gloam values` prints at the same point, within `reach`. */
async function assertSurvives(baked, compress, clip, seconds, reach) {
  compress(baked, temporary("small.glb"));
  const [whole, small] = [await loadModel(baked), await loadModel(temporary("small.glb"))];
  const occlusion = attach(small.scene, await exported(baked));
  for (const { scene, animations } of [whole, small]) playClip(scene, animations, clip, seconds);
  occlusion.update();
  const printed = printedValues(baked, "--clip", clip, "--time", String(seconds));
  const expected = drawnVertices(whole.scene).map(({ point }, index) => ({ point, value: printed[index] }));
  const drawn = drawnVertices(small.scene).filter(({ isUsed }) => isUsed);
  assert.ok(drawn.some(({ value }) => value < 0.5));
  const wrong = drawn.filter(({ point, value }) =>
    !expected.some((one) => Math.abs(one.value - value) < 0.01 && one.point.distanceTo(point) < reach));
  assert.deepEqual(wrong, []);
}

run("gloam-ogre", temporary("ogre.glb"));
run("gloam", "bake", temporary("ogre.glb"), "--joints", "--rays", "8");
const hinged = bakeModel("hinges.glb", hinges(["hinge", "hinge"]), "--joints");

for (const [name, compress] of Object.entries(TOOLS)) {
  test(`${name}: a skinned face keeps its values`, () =>
    assertSurvives(temporary("ogre.baked.glb"), compress, "talk", 0.75, 0.002));
  test(`${name}: rigid parts on joints of one name keep theirs`, () =>
    assertSurvives(hinged, compress, "openB", 0.9, 0.01));
}

test("a skinned model that is posed already is found at rest", async () => {
  TOOLS.gltfpack(temporary("ogre.baked.glb"), temporary("small.glb"));
  const [early, late] = [await loadModel(temporary("small.glb")), await loadModel(temporary("small.glb"))];
  const bake = await exported(temporary("ogre.baked.glb"));
  const occlusion = attach(early.scene, bake);
  for (const { scene, animations } of [early, late]) playClip(scene, animations, "talk", 0.75);
  occlusion.update();
  attach(late.scene, bake);
  assertNear(shownValues(late.scene), shownValues(early.scene));
});

test("glTF-Transform with its defaults, which simplify: the vertices that are left keep their values", () =>
  assertSurvives(temporary("ogre.baked.glb"), (...files) => tool("gltf-transform", "optimize", ...files), "talk", 0.75, 0.002));

const assets = process.env.GLOAM_TEST_ASSETS;
test("glTF-Transform: the robot, whose scaled armature it flattens", { skip: !assets && "GLOAM_TEST_ASSETS is not set" }, () => {
  run("gloam", "bake", `${assets}/robot/RobotExpressive.glb`, "--rays", "8", "-o", temporary("robot.glb"));
  return assertSurvives(temporary("robot.glb"), TOOLS["glTF-Transform"], "Dance", 0.4, 0.01);
});

test("a bake of another model is refused, and a baked .glb names the cure", async () => {
  const baked = bakeModel("lid.glb", lidOverFloor(9));
  TOOLS.gltfpack(baked, temporary("small.glb"));
  const small = await loadModel(temporary("small.glb"));
  await assert.rejects(openBake(small), /open the file of gloam export/);
  const [ofGlb, ofOther] = [(await load(baked)).bake, await exported(temporary("ogre.baked.glb"))];
  tool("gltfpack", "-i", baked, "-o", temporary("named.glb"), "-kn");
  const named = await loadModel(temporary("named.glb"));
  assert.throws(() => attach(named.scene, ofGlb), /does not fit the model.*open the file of gloam export/);
  assert.throws(() => attach(small.scene, ofOther), /does not fit the model/);
});

test("the bake of a compressed file fits that file alone, with its .gloam file and without", async () => {
  const plain = bakeModel("lid.glb", lidOverFloor(9));
  tool("gltfpack", "-i", plain, "-o", temporary("packed.glb"), "-cc", "-kn");
  tool("gltf-transform", "draco", temporary("plain-lid.glb"), temporary("draco.glb"));
  for (const name of ["packed", "draco"]) {
    const baked = temporary(`${name}.baked.glb`);
    run("gloam", "bake", temporary(`${name}.glb`), "--rays", "64");
    const bytes = readFileSync(baked);
    assert.deepEqual((await openBake(bytes)).surfaces, (await exported(baked)).surfaces);
    // As release 2 wrote it.
    const end = 20 + bytes.readUint32LE(12);
    const json = JSON.parse(bytes.subarray(20, end));
    delete json.extensions.GLOAM_occlusion.bufferView;
    writeFileSync(temporary("older.glb"), glbOf(json, bytes.subarray(end + 8)));
    for (const file of [baked, temporary("older.glb")]) {
      const bake = await openBake(readFileSync(file));
      const other = await loadModel(plain);
      assert.throws(() => attach(other.scene, bake), /does not fit the model/);
      if (name === "draco") continue; // Its decoder needs a browser.
      const { scene } = await loadModel(file);
      attach(scene, bake);
      assertNear(shownValues(scene), printedValues(baked));
    }
  }
});
