// Occlusion maps in real engines, against the form factor of a square lid.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "../helpers.js";
import { bakeModel, coarseFloor, lidOverFloor, withUvs } from "../models.js";
import { VERSIONS, callInPage } from "./site.js";

const flags = ["--texture", "64", "--rays", "1024"];
bakeModel("coarse.glb", coarseFloor(), ...flags);
bakeModel("moving.glb", withUvs(lidOverFloor(9, 1)), ...flags);
bakeModel("ramp.glb", lidOverFloor(9, 1), ...flags);
const underLid = 1 - 4 * Math.atan(Math.SQRT1_2) / (Math.PI * Math.SQRT2);

for (const [renderer, three] of [...VERSIONS, ...process.env.GLOAM_TEST_THOROUGH ? [["babylon"]] : []]) {
  const engine = [renderer, three].filter(Boolean).join(", ");
  const middle = (request) => callInPage(three ? "texture_page.js" : "babylon_texture_page.js", three ? { renderer, three } : {}, "middle", request);
  const expectMiddle = async (request, expected) => assertNear([await middle(request)], [expected], 0.02);

  test(`${engine}: a shadow between the vertices shows once, with the package and without, and can be painted out`, async () => {
    await expectMiddle({ model: "coarse.glb" }, underLid);
    await expectMiddle({ model: "coarse.glb", options: {} }, underLid);
    await expectMiddle({ model: "coarse.glb", options: {}, painted: true }, 1);
    await expectMiddle({ model: "coarse.glb", options: { indirect: 0 } }, 1);
  });

  test(`${engine}: a map or a ramp shows the mean of the poses, and the package the pose itself`, async () => {
    for (const model of ["moving.glb", "ramp.glb"]) {
      const mean = await middle({ model });
      assert.ok(mean > underLid + 0.1 && mean < 0.95, `${model} shows ${mean}`);
      await expectMiddle({ model, options: {} }, underLid);
      await expectMiddle({ model, options: {}, open: 1 }, 0.995);
    }
  });
}
