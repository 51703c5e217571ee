// Bundles pages with a chosen three.js, and opens them in one headless Chromium, from a server on this computer.
import { writeFileSync } from "node:fs";
import { after } from "node:test";
import { build, context } from "esbuild";
import { temporary } from "../helpers.js";
import { launch, openPage } from "./chromium.js";

/** The oldest three.js that each renderer supports, and the newest. Each is the name of a package. */
export const VERSIONS = [["webgl", "three-r160"], ["webgl", "three"], ["webgpu", "three-r180"], ["webgpu", "three"]];

const server = await context({});
const origin = `http://127.0.0.1:${(await server.serve({ host: "127.0.0.1", servedir: temporary(".") })).port}`;
const browser = await launch();
after(() => browser.close().then(() => server.dispose()));

const pages = new Map();

async function bundleAndOpen(name, source, alias) {
  // An alias would bypass the package's exports, such as three/addons.
  const rename = { name: "rename", setup: (bundler) => bundler.onResolve({ filter: /./ }, ({ path, kind, pluginData }) => {
    const from = Object.keys(alias).find((one) => path === one || path.startsWith(`${one}/`));
    return from && !pluginData ? bundler.resolve(alias[from] + path.slice(from.length), { kind, resolveDir: import.meta.dirname, pluginData: true }) : undefined;
  }) };
  await build({
    entryPoints: [`${import.meta.dirname}/${source}`], outfile: temporary(`${name}.js`), bundle: true, format: "esm", jsx: "automatic",
    plugins: [rename], logLevel: "error", logOverride: { "import-is-undefined": "silent" },
  });
  writeFileSync(temporary(`${name}.html`), `<link rel="icon" href="data:,"><script type="module" src="${name}.js"></script>`);
  return openPage(browser, `${origin}/${name}.html`);
}

/** Calls a function that `source` has put on `window`. "renderer" is imported as webgl.js or webgpu.js. */
export async function callInPage(source, { renderer = "webgl", three = "three", vrm = "@pixiv/three-vrm" }, name, ...words) {
  const key = [source, renderer, three, vrm].join("-").replace(/\W/g, "-");
  if (!pages.has(key)) pages.set(key, bundleAndOpen(key, source, { three, "@pixiv/three-vrm": vrm, renderer: `./${renderer}.js` }));
  // Playwright's own encoding of long arrays is slow.
  const call = async ([name, json]) => JSON.stringify(await window[name](...JSON.parse(json)));
  return JSON.parse(await (await pages.get(key)).evaluate(call, [name, JSON.stringify(words)]));
}
