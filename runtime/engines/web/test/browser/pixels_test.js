// The sample ogre in real engines, against vertex colours from `gloam values`.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertNear, largestDifference, printedSurfaces, run, temporary } from "../helpers.js";
import { VERSIONS, callInPage } from "./site.js";

// scripts/test-engines asks for the slow parts: fitted corrections, and Babylon.js.
const isThorough = Boolean(process.env.GLOAM_TEST_THOROUGH);

run("gloam-ogre", temporary("ogre.glb"));
run("gloam", "bake", temporary("ogre.glb"), ...isThorough ? ["--fit", "visible", "--mixes", "--joints"] : [], "--rays", "16");

// In this frame several targets are on, and the head and neck are turned.
const talking = { model: "ogre.baked.glb", clip: "talk", time: 0.75, eye: [0.25, 1.7, 1.15], lookAt: [0, 1.66, 0.15] };
const surfaces = printedSurfaces(temporary(talking.model), "--clip", talking.clip, "--time", String(talking.time));

for (const [renderer, three] of [...VERSIONS, ...isThorough ? [["babylon"]] : []]) {
  const engine = [renderer, three].filter(Boolean).join(", ");
  const draw = (request) => (three
    ? callInPage("pixels_page.js", { renderer, three }, "draw", { ...talking, ...request })
    : callInPage("babylon_page.js", {}, "draw", { ...talking, ...request }));

  test(`${engine}: indirect light is darkened by what \`gloam values\` prints`, async () => {
    const expected = await draw({ surfaces });
    assert.ok(largestDifference(expected, await draw({ surfaces: printedSurfaces(temporary(talking.model)) })) > 40);
    assertNear(await draw({ direct: 0 }), expected, 2);
  });

  test(`${engine}: direct light is darkened only when asked`, async () => {
    const sunlight = { ambient: 0, sun: 1 };
    const [bare, expected] = [await draw(sunlight), await draw({ ...sunlight, surfaces })];
    assert.ok(largestDifference(bare, expected) > 100);
    assertNear(await draw({ ...sunlight, direct: 0 }), bare, 1);
    assertNear(await draw({ ...sunlight, direct: 1 }), expected, 2);
  });
}

const avatar = `${process.env.GLOAM_TEST_ASSETS}/godette/Godette_vrm_v4.vrm`;
test("three-vrm: MToon is darkened alike with and without VRMUtils", { skip: !existsSync(avatar) && "GLOAM_TEST_ASSETS is not set" }, async () => {
  run("gloam", "bake", avatar, "--rays", "16", "-o", temporary("avatar.vrm"));
  const request = { model: "avatar.vrm", expressions: { aa: 1, blink: 0.5 }, eye: [0, 1.3, -2], lookAt: [0, 1.2, 0] };
  const draw = (one) => callInPage("pixels_page.js", {}, "drawVrm", one);
  const shaded = await draw({ ...request, direct: 1 });
  assert.ok(largestDifference(shaded, await draw(request)) > 40);
  assertNear(await draw({ ...request, direct: 1, optimise: true }), shaded, 2);
});
