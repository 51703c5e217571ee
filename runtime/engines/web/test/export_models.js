// Writes the .gloam files that the C# tests open. Usage: node test/export_models.js FOLDER
import { run } from "./helpers.js";
import { avatar, bakeModel, hinges, levelsBeside, lidOverFloor, props } from "./models.js";

const models = {
  duplicate: [hinges(["hinge", "hinge"]), "--joints"], unnamed: [hinges([]), "--joints"], levels: [levelsBeside()], avatar: [avatar()],
  lit: [lidOverFloor(5, 0.8), "--best"], props: [props(), "--best", "--removable", "lidA"],
};
for (const [name, words] of Object.entries(models)) run("gloam", "export", bakeModel(`${name}.glb`, ...words), "-o", `${process.argv[2]}/${name}.gloam`);
