// Writes the demo page's own static files. Usage: node bundle.js FOLDER
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = process.argv[2];
const here = (/** @type {string} */ path) => fileURLToPath(new URL(path, import.meta.url));
const copy = (/** @type {string} */ path, to = "") => cpSync(here(path), join(folder, to, basename(path)));

await build({ entryPoints: [here("main.js")], outdir: folder, bundle: true, minify: true, format: "esm", logLevel: "error" });
copy("index.html");
copy("../node_modules/coi-serviceworker/coi-serviceworker.js");
for (const name of ["draco/gltf/draco_wasm_wrapper.js", "draco/gltf/draco_decoder.wasm", "basis/basis_transcoder.js", "basis/basis_transcoder.wasm"]) {
  copy(`../node_modules/three/examples/jsm/libs/${name}`, "decoders");
}
