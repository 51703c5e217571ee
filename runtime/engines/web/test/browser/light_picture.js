// Draws FOLDER/lit.glb as `gloam verify --env` frames it, and writes sky.hdr and a picture for each method there.
// Usage: node light_picture.js FOLDER WEIGHTS LOOK_AT WIDTH ORBIT [JOINT=X,Y,Z]...     with n8ao on NODE_PATH
// METHODS may list fewer, or n8ao-alone for its occlusion without the light.
import { writeFileSync } from "node:fs";
import { context } from "esbuild";
import { writeSky } from "../sky.js";
import { launch, openPage } from "./chromium.js";

const [folder, ...view] = process.argv.slice(2);
writeSky(`${folder}/sky.hdr`, 0, { key: [-0.55, 0.68, 0.48], sharpness: 9, power: 14 });
writeFileSync(`${folder}/index.html`, '<link rel="icon" href="data:,"><script type="module" src="light_picture_page.js"></script>');
const server = await context({
  entryPoints: [`${import.meta.dirname}/light_picture_page.js`], outdir: folder, write: false, bundle: true, format: "esm",
  nodePaths: [process.env.NODE_PATH, `${import.meta.dirname}/../../node_modules`],
});
const browser = await launch();
const page = await openPage(browser, `http://127.0.0.1:${(await server.serve({ host: "127.0.0.1", servedir: folder })).port}/`);
for (const method of process.env.METHODS?.split(",") ?? ["none", "n8ao", "gloam"]) {
  const url = await page.evaluate((words) => window.draw(...words), [method, ...view]);
  writeFileSync(`${folder}/${method}.png`, Buffer.from(url.split(",")[1], "base64"));
}
await browser.close();
await server.dispose();
