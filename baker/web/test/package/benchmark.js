// Times --best with the native gloam, in Node and in Chromium, and compares the results by gloam diff.
// Usage: node benchmark.js MODEL...
import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { availableParallelism, loadavg } from "node:os";
import { basename } from "node:path";
import { launch, openPage } from "../../../../runtime/engines/web/test/browser/chromium.js";
import { ISOLATION, serve } from "../../../../runtime/engines/web/test/browser/demo.js";
import { COMMAND, siteWithBaker, temporary } from "./installed.js";

const site = siteWithBaker();

function timeCommand(program, output) {
  const { stderr, status } = spawnSync("bash", ["-c", 'TIMEFORMAT="%R %U %S"; time "$@"', "-", program, "bake", `${site}/model.glb`, "--best", "-o", output],
    { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const [wall, user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { wall, processor: user + system };
}

async function timeChromium(output) {
  const browser = await launch();
  const session = await browser.newBrowserCDPSession();
  const used = async () => (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  const page = await openPage(browser, `${(await serve(site, ISOLATION)).origin}/empty.html`);
  const [start, before] = [performance.now(), await used()];
  await page.evaluate(async () => {
    const { bake } = await import("./baker/src/browser.js");
    globalThis.baked = await bake(await (await fetch("model.glb")).blob(), { best: true });
  });
  const times = { wall: (performance.now() - start) / 1000, processor: await used() - before };
  writeFileSync(output, await page.evaluate(() => globalThis.baked.toBase64()), "base64");
  await browser.close();
  return times;
}

for (const model of process.argv.slice(2)) {
  cpSync(model, `${site}/model.glb`);
  const native = timeCommand("gloam", temporary("native.glb"));
  console.log(`${basename(model)} on ${availableParallelism()} cores\n  native: ${native.processor.toFixed(1)} s of processor time, ${native.wall.toFixed(1)} s`);
  for (const [name, time] of [["Node", (output) => timeCommand(COMMAND, output)], ["Chromium", timeChromium]]) {
    const { wall, processor } = await time(temporary("other.glb"));
    const diff = spawnSync("gloam", ["diff", temporary("native.glb"), temporary("other.glb")], { encoding: "utf8" });
    console.log(`  ${name}: ${processor.toFixed(1)} s of processor time (${(processor / native.processor).toFixed(2)} times), ` +
      `${wall.toFixed(1)} s at a load of ${loadavg()[0].toFixed(1)}\n    ${(diff.stdout + diff.stderr).trim().replaceAll("\n", "\n    ")}`);
    if (diff.status !== 0) process.exitCode = 1;
  }
}
