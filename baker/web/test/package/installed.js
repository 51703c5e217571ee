// The packed package, installed in a project outside the checkout.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { inRepository, run, temporary } from "../../../../runtime/engines/web/test/helpers.js";
import { lidOverFloor } from "../../../../runtime/engines/web/test/models.js";

export { inRepository, run, temporary };

const version = /project\(gloam VERSION (\S+)/.exec(readFileSync(inRepository("CMakeLists.txt"), "utf8"))[1];
export const PACKED = inRepository(`build/gloam-baker-${version}.tgz`);
export const COMMAND = temporary("node_modules/.bin/gloam");

writeFileSync(temporary("package.json"), '{"type": "module"}');
run("npm", "install", "--prefix", temporary("."), "--no-audit", "--no-fund", PACKED);
writeFileSync(temporary("entry.js"), 'export { bake } from "gloam-baker";');
export const { bake } = await import(temporary("entry.js"));

export const LID = lidOverFloor().bytes();
writeFileSync(temporary("lid.glb"), LID);

/** Half a million triangles, which take far more than 64 MiB to bake. */
export const largeModel = () => Buffer.concat([
  Buffer.from("ply\nformat binary_little_endian 1.0\nelement vertex 1500000\nproperty float x\nproperty float y\nproperty float z\n" +
    "element face 500000\nproperty list int int vertex_indices\nend_header\n"),
  Buffer.from(Float32Array.from({ length: 4500000 }, (_, at) => Math.floor(at / 9) + (at % 9 % 4 === 0)).buffer),
  Buffer.from(Int32Array.from({ length: 2000000 }, (_, at) => (at % 4 === 0 ? 3 : at - Math.floor(at / 4) - 1)).buffer)]);

/** Throws unless `gloam diff` finds these bytes to be the native gloam's bake of the model. */
export function assertSameAsNative(bytes, model, ...flags) {
  writeFileSync(temporary("theirs.glb"), bytes);
  run("gloam", "bake", model, "-o", temporary("native.glb"), ...flags);
  run("gloam", "diff", temporary("native.glb"), temporary("theirs.glb"));
}

/** Makes a site whose empty page can import "./baker/src/browser.js". */
export function siteWithBaker() {
  cpSync(temporary("node_modules/gloam-baker"), temporary("site/baker"), { recursive: true });
  writeFileSync(temporary("site/empty.html"), '<link rel="icon" href="data:,">');
  return temporary("site");
}
