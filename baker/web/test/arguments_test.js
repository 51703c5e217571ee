// What bake() and the command do before and after the WebAssembly runs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { messageReader } from "../src/job.js";
import { makeRequest } from "../src/request.js";
import { fromWindows, toWindows } from "../src/windows_paths.js";

const bytesOf = (text) => new TextEncoder().encode(text);
const GLB = bytesOf("glTF");

test("options become flags", async () => {
  const options = { best: true, exact: false, seed: undefined, rays: 64, ground: -1, twoSided: ["Hair*", "--x"] };
  assert.deepEqual((await makeRequest(GLB, options, { name: "dir/-a.b.VRM" })).words, [
    "bake", "--progress", "--output=-a.b.baked.vrm", "--best", "--rays=64", "--ground=-1", "--two-sided=Hair*", "--two-sided=--x",
    "--", "-a.b.VRM"]);
});

test("the format comes from the name, a File or the bytes", async () => {
  const nameOf = async (model) => (await makeRequest(model, {}, {})).words.at(-1);
  const starts = { glb: "glTF\x02", gltf: "\uFEFF {", fbx: "Kaydara FBX Binary", obj: "# a comment\nv 0 0 0", dae: "<?xml?><COLLADA>" };
  for (const [extension, start] of Object.entries(starts)) assert.equal(await nameOf(bytesOf(start).buffer), `model.${extension}`);
  assert.equal(await nameOf(new File([GLB], "hero.vrm")), "hero.vrm");
  await assert.rejects(nameOf(bytesOf("<html>")), /cannot tell the format/);
  await assert.rejects(nameOf(bytesOf("")), /is empty/);
});

test("the worker gets a copy of just the bytes of a view", async () => {
  const whole = Buffer.from("..glTF..");
  const [[, copy]] = (await makeRequest(whole.subarray(2, 6), {}, {})).files;
  assert.deepEqual(new Uint8Array(copy.buffer), GLB);
});

test("wrong arguments are named", async () => {
  await assert.rejects(makeRequest("hero.glb", {}, {}), /the model must be bytes or a Blob, and not String/);
  await assert.rejects(makeRequest(GLB, {}, { files: { "a.png": null } }), /a.png must be bytes/);
  await assert.rejects(makeRequest(GLB, { output: "a.glb" }, {}), /has no option output/);
  await assert.rejects(makeRequest(GLB, { onProgress() {} }, {}), /onProgress goes in the third argument/);
  await assert.rejects(makeRequest(GLB, { weights: { jawOpen: 1 } }, {}), /the option weights must be/);
  await assert.rejects(makeRequest(GLB, {}, { memory: 2 ** 30 }), /from 32 to 4096 MiB/);
  await assert.rejects(makeRequest(new ArrayBuffer(2 ** 30 + 1), {}, {}), /over WebAssembly's limit of 1 GiB/);
});

test("messages are read whole, wherever a write ends", () => {
  const messages = [];
  const read = messageReader((message) => messages.push(message));
  const bytes = bytesOf("progress: 0.250\nwarning: é\n  error: a name\nerror: no\n");
  read(bytes.subarray(0, 26));
  read(bytes.subarray(26));
  assert.deepEqual(messages, [{ progress: 0.25 }, { warning: "é\n  error: a name" }, { error: "no" }]);
});

test("Windows's paths go to the program and back", () => {
  const paths = [["C:\\a b\\c.glb", "/C:/a b/c.glb"], ["D:\\", "/D:/"], ["\\\\server\\share\\c.glb", "/server/share/c.glb"]];
  for (const [windows, program] of paths) {
    assert.equal(fromWindows(windows, "E:\\work"), program);
    assert.equal(toWindows(program), windows);
  }
  for (const [word, expected] of [
    ["..\\a.glb", "../a.glb"], ["\\a.glb", "/E:/a.glb"], ["--target=smile=c:/a.obj", "--target=smile=/C:/a.obj"],
    ["\\\\?\\C:\\a", "/C:/a"], ["\\\\?\\UNC\\server\\share", "/server/share"], ["mixamorig:Head=1", "mixamorig:Head=1"], ["2/8", "2/8"],
  ]) assert.equal(fromWindows(word, "E:\\work"), expected);
  assert.equal(fromWindows("\\a", "\\\\server\\share\\work"), "/server/share/a");
  assert.equal(toWindows("/server"), undefined);
});
