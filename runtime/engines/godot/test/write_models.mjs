// Writes some of the web package's small test models. Usage: node write_models.mjs FOLDER
import { writeFileSync } from "node:fs";
import { hinges, levelsBeside, lidOverFloor, lidsApart } from "../../web/test/models.js";

const models = { namesakes: hinges(["hinge", "hinge"]), unnamed: hinges([]), levels: levelsBeside(), lids: lidsApart(),
  parts: lidOverFloor() };
for (const [name, model] of Object.entries(models)) writeFileSync(`${process.argv[2]}/${name}.glb`, model.bytes());
