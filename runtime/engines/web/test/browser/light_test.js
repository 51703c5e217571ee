// A bake of --best under each engine's own environment and lights.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, run, temporary } from "../helpers.js";
import { bakeModel, lidOverFloor } from "../models.js";
import { writeSky } from "../sky.js";
import { VERSIONS, callInPage } from "./site.js";

const file = bakeModel("lit.glb", lidOverFloor(5, 0.8), "--best", "--only-target", "lift");
writeSky(temporary("sky.hdr"));

/** The engines' filtered environments are blurrier than the file, and Babylon.js's has three bands. The value swings by 0.55. */
const TOLERANCE = 0.07;
/** The floor's vertex at the middle of the edge at +X, which the lid hides -X from. */
const request = { at: [0.995, 0, 0] };

/** Its green by `gloam values`, under the sky turned by some degrees. */
function printedGreen(degrees) {
  const rows = run("gloam", "values", file, "--env", writeSky(temporary("turned.hdr"), degrees)).split("\n");
  return Number(rows.find((row) => /^floor,0,\d+,1,0,0,/.test(row)).split(",").at(-2));
}
assert.ok(printedGreen(90) > printedGreen(270) + 0.1);

for (const [renderer, three] of [...VERSIONS, ...process.env.GLOAM_TEST_THOROUGH ? [["babylon"]] : []]) {
  const check = (name, body) => test(`${[renderer, three].filter(Boolean).join(", ")}: ${name}`, body);
  const factor = async (more) => {
    const { bare, shown } = await callInPage(three ? "light_page.js" : "babylon_light_page.js", { renderer, three }, "draw", { ...request, ...more });
    assert.ok(bare > 15 && bare < 255, `without the package it is ${bare}`);
    return shown / bare;
  };

  check("the environment gives what `gloam values --env` prints, as it or the model turns", async () => {
    // Each engine has the panorama's middle in another place than gloam.
    const offset = three ? 270 : 180;
    for (const degrees of [0, 90, 180]) {
      assertNear([await factor({ turn: degrees * Math.PI / 180 })], [printedGreen(offset - degrees)], TOLERANCE);
    }
    const [turned, both] = [await factor({}), await factor({ skyTurn: Math.PI / 2, turn: Math.PI / 2 })];
    // r160 cannot turn an environment, and WebGPURenderer turns it the other way in r180.
    if (three === "three-r180") assertNear([both], [printedGreen(offset - 180)], TOLERANCE);
    else if (three !== "three-r160") assertNear([both], [turned], TOLERANCE);
  });

  check("a sun behind the lid is hidden, unless it has a shadow map", async () => {
    assert.ok(await factor({ sun: [-1, 0.8, 0] }) < 0.35);
    assert.ok(await factor({ sun: [1, 0.8, 0] }) > 0.9);
    assertNear([await factor({ sun: [-1, 0.8, 0], shadows: true })], [1], 0.01);
  });

  check("a reflection is dark toward the lid alone", async () => {
    const [towardLid, away] = [await factor({ mirrorFrom: [1, 0.8, 0] }), await factor({ mirrorFrom: [-1, 0.8, 0] })];
    assert.ok(towardLid < 0.5 && away > 0.9, `${towardLid} and ${away}`);
  });
}
