// Writes some of the web package's small test models and panoramas. Usage: node write_models.mjs FOLDER
import { writeFileSync } from "node:fs";
import { coarseFloor, hinges, levelsBeside, lidOverFloor, lidsApart, props, withUvs } from "../../web/test/models.js";
import { writeSky } from "../../web/test/sky.js";

const models = { namesakes: hinges(["hinge", "hinge"]), unnamed: hinges([]), levels: levelsBeside(), lids: lidsApart(),
  props: props(), removable: lidOverFloor(), coarse: coarseFloor(), second_set: coarseFloor(1), moving: withUvs(lidOverFloor(9, 1)),
  ramp: lidOverFloor(9, 1) };
for (const [name, model] of Object.entries(models)) writeFileSync(`${process.argv[2]}/${name}.glb`, model.bytes());
writeSky(`${process.argv[2]}/sky.hdr`);
writeSky(`${process.argv[2]}/turned.hdr`, 270); // Godot has the middle at +Z, and the test turns it by 90 degrees.
