// The package in a living scene, in the oldest and the newest three.js.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, printedValues } from "../helpers.js";
import { avatar, bakeModel, lidOverFloor } from "../models.js";
import { VERSIONS, callInPage } from "./site.js";

const MIDDLE = 12;
const TOLERANCE = 2 / 255;
// A higher lid lets enough light in to tell occlusion that is applied twice.
const lidded = bakeModel("lid.glb", lidOverFloor(5, 0.8));
const [shut, ajar, open] = [0, 0.5, 1].map((weight) => printedValues(lidded, "--weights", `open=${weight}`)[MIDDLE]);
const vrm = bakeModel("avatar.vrm", avatar());
const [silent, speaking] = [0, 1].map((weight) => printedValues(vrm, "--weights", `aa=${weight}`)[MIDDLE]);
assert.ok(shut > 0.2 && ajar > shut + 0.1 && open > ajar + 0.1 && speaking > silent + 0.5);

async function checkVrm(page, versions) {
  const { values, bare, isMToon } = await callInPage(page, versions, "vrm");
  assert.ok(isMToon && bare > 0.9);
  assertNear(values, [bare * silent, bare * speaking], TOLERANCE);
}

for (const [renderer, three] of VERSIONS) {
  const call = (name) => callInPage("scene_page.js", { renderer, three }, name);
  const check = (name, body) => test(`${renderer}, ${three}: ${name}`, body);

  check("with the plugin, each frame has its own pose, from one fetch", async () => {
    const { values, fetches } = await call("plugin");
    assertNear(values, [shut, open, shut], TOLERANCE);
    assert.equal(fetches, 1);
  });

  check("clones of one geometry and material each have their own values, or none", async () =>
    assertNear(await call("clones"), [shut, 1, ajar], TOLERANCE));

  check("a clone takes one small texture a mesh, and gives it back", async () => {
    const { mounted, unmounted, remounted } = await call("leaks");
    assert.deepEqual({ mounted, unmounted }, { mounted: [0, 2], unmounted: [0, 0] });
    assertNear([remounted], [shut], TOLERANCE);
  });

  check("a new mesh, geometry or material is shaded in its first frame", async () =>
    assertNear(await call("changes"), [shut, shut, shut, 1], TOLERANCE));

  if (renderer === "webgl") {
    check("CSM and other users of onBeforeCompile keep their code, and the occlusion", async () => {
      const { usedCsm, values } = await call("otherShaderCode");
      assert.ok(usedCsm);
      assertNear(values, [shut, shut, shut], TOLERANCE);
    });
  } else {
    check("a cloned node material is darkened once", async () => assertNear(await call("nodeMaterialClone"), [shut, shut], TOLERANCE));
  }
}

// three-vrm 3.5's node materials do not load in r188.
for (const [page, versions] of [
  ["vrm_page.js", { three: "three-r160", vrm: "three-vrm-3.4" }],
  ["vrm_page.js", { three: "three" }],
  ["mtoon_page.js", { renderer: "webgpu", three: "three-r180" }],
]) {
  test(`${Object.values(versions).join(", ")}: MToon follows an expression, after VRMUtils`, () => checkVrm(page, versions));
}

test("the React Three Fiber example shades two avatars, and leaks nothing", async () => {
  const { values, memory } = await callInPage("react_page.jsx", {}, "react");
  for (const pair of values) assertNear(pair, [shut, open], TOLERANCE);
  assert.deepEqual(memory.at(-1), memory[0]);
});
