// A bake never changes how a model moves or looks. Stock three.js and three-vrm load models that
// are built here, before and after a bake, and must pose them alike. Needs `gloam` on the PATH.
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {after, test} from 'node:test';

import {VRMExpressionLoaderPlugin} from '@pixiv/three-vrm';
import {AnimationMixer, Vector3} from 'three';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';

import {Model} from './model.js';

const folder = mkdtempSync(join(tmpdir(), 'gloam-'));
after(() => rmSync(folder, {recursive: true}));

function load(bytes) {
  const loader = new GLTFLoader().register((parser) => new VRMExpressionLoaderPlugin(parser));
  return loader.parseAsync(new Uint8Array(bytes).buffer, '');
}

function bake(model, layout) {
  const path = join(folder, 'model.glb');
  writeFileSync(path, model.glb());
  execFileSync('gloam', ['bake', path, '-o', path, '--rays', '64', '--layout', layout], {stdio: 'pipe'});
  return readFileSync(path);
}

function meshesOf(gltf) {
  return gltf.scene.getObjectsByProperty('isMesh', true);
}

function positionsOf(gltf) {
  gltf.scene.updateMatrixWorld();
  return meshesOf(gltf).flatMap((mesh) =>
    [...mesh.geometry.index.array].flatMap((vertex) =>
      mesh.localToWorld(mesh.getVertexPosition(vertex, new Vector3())).toArray()));
}

/** The red of a mesh's first vertex, morphed as the vertex shader does it. */
function redOf(mesh) {
  const {attributes, morphAttributes} = mesh.geometry;
  return morphAttributes.color.reduce(
    (sum, deltas, slot) => sum + mesh.morphTargetInfluences[slot] * deltas.getX(0), attributes.color.getX(0));
}

/** `observe` turns a loaded model into numbers, which no layout may change. */
async function assertUnchanged(model, observe) {
  const before = observe(await load(model.glb()));
  for (const layout of ['normal-w', 'color', 'static']) {
    const baked = observe(await load(bake(model, layout)));
    assert.equal(baked.length, before.length);
    baked.forEach((value, index) =>
      assert.ok(Math.abs(value - before[index]) < 1e-6, `${layout}: ${value} was ${before[index]}`));
  }
}

/** Three sheets, one over another, so that each target changes the light on the other meshes. */
function face() {
  const model = new Model();
  model.addSheet('teeth', {height: 0, size: 0.1});
  model.addSheet('head', {height: 0.02, target: 'jawOpen'});
  model.addSheet('lid', {height: 0.5, target: 'blink', facesDown: true, centre: 1.5});
  return model;
}

function play(gltf, names, everyFrame = () => {}) {
  const mixer = new AnimationMixer(gltf.scene);
  for (const clip of gltf.animations) if (names.includes(clip.name)) mixer.clipAction(clip).play();
  return Array.from({length: 20}, (_, frame) => {
    everyFrame();
    mixer.setTime(frame / 20);
    return positionsOf(gltf);
  }).flat();
}

const curves = {STEP: [0, 1, 0.5], LINEAR: [0, 1, 0.5], CUBICSPLINE: [0, 0, 1, 0, 1, 0, -1, 0.5, 0]};

test('layered clips play as before', async () => {
  const model = face();
  model.addWeights('talk', 1, 'LINEAR', [0, 0.3, 1], curves.LINEAR);
  model.addWeights('blink', 2, 'LINEAR', [0, 0.6, 1], curves.LINEAR);
  const head = (await load(bake(model, 'color'))).scene.getObjectByName('head');
  assert.deepEqual(head.morphTargetDictionary, {jawOpen: 0, blink: 1});
  await assertUnchanged(model, (gltf) => play(gltf, ['talk', 'blink']));
});

test('the loop in docs/engines.md gives gained targets the weights of layered clips', async () => {
  const model = face();
  model.addWeights('talk', 1, 'LINEAR', [0, 1], [0, 1]);
  model.addWeights('blink', 2, 'LINEAR', [0, 1], [0.25, 0.25]);
  const gltf = await load(bake(model, 'color'));
  play(gltf, ['talk', 'blink']);
  const meshes = meshesOf(gltf);
  const slotsOf = (mesh) => Object.entries(mesh.morphTargetDictionary ?? {});
  const isGained = (mesh, slot) => slot >= mesh.userData.gltfExtensions?.GLOAM_occlusion?.ownTargets;
  const weights = new Map();
  for (const mesh of meshes)
    for (const [name, slot] of slotsOf(mesh))
      if (!isGained(mesh, slot)) weights.set(name, mesh.morphTargetInfluences[slot]);
  for (const mesh of meshes)
    for (const [name, slot] of slotsOf(mesh))
      if (isGained(mesh, slot) && weights.has(name)) mesh.morphTargetInfluences[slot] = weights.get(name);
  const [teeth, head] = meshes;
  assert.equal(head.morphTargetInfluences[1], 0.25);
  assert.ok(Math.abs(teeth.morphTargetInfluences[0] - 0.95) < 1e-6);
});

test('a weight that is set by hand holds while a clip plays', async () => {
  const model = face();
  model.addWeights('blink', 2, 'LINEAR', [0, 0.6, 1], curves.LINEAR);
  await assertUnchanged(model, (gltf) =>
    play(gltf, ['blink'], () => (gltf.scene.getObjectByName('head').morphTargetInfluences[0] = 1)));
});

test('one clip with different interpolations on two meshes plays as before', async () => {
  for (const first of Object.keys(curves)) {
    for (const second of Object.keys(curves)) {
      const model = face();
      model.addWeights('both', 1, first, [0, 0.1, 1], curves[first]);
      model.addWeights('both', 2, second, [0.2, 0.6, 0.9], curves[second]);
      await assertUnchanged(model, (gltf) => play(gltf, ['both']));
    }
  }
});

test('a pointer, which stock three.js does not play, comes to move nothing', async () => {
  const model = face();
  model.addWeights('both', 1, 'LINEAR', [0, 0.3, 1], curves.LINEAR);
  model.addWeights('both', 2, 'LINEAR', [0, 0.6, 1], curves.LINEAR);
  model.json.animations[0].channels[0].target =
    {path: 'pointer', extensions: {KHR_animation_pointer: {pointer: '/nodes/1/weights'}}};
  await assertUnchanged(model, (gltf) => play(gltf, ['both']));
});

test('a mesh without normals stays flat', async () => {
  const model = face();
  delete model.json.meshes[1].primitives[0].attributes.NORMAL;
  await assertUnchanged(model, (gltf) => meshesOf(gltf).map((mesh) => Number(mesh.material.flatShading)));
});

test('primitives that share their vertices still do', async () => {
  const model = face();
  const [sheet] = model.json.meshes[1].primitives;
  model.json.meshes[1].primitives = Array.from({length: 20}, (_, index) => ({
    ...sheet,
    indices: model.add('SCALAR', new Uint32Array(index % 2 ? [0, 1, 2] : [0, 2, 3])),
  }));
  await assertUnchanged(model, (gltf) => [
    ...positionsOf(gltf),
    ...['position', 'normal'].map((name) => new Set(meshesOf(gltf).map((mesh) => mesh.geometry.attributes[name])).size),
  ]);
});

const avatars = {
  VRMC_vrm: {specVersion: '1.0', expressions: {preset: {aa: {morphTargetBinds: [{node: 1, index: 0, weight: 1}]}}}},
  VRM: {blendShapeMaster: {blendShapeGroups: [{name: 'A', presetName: 'a', binds: [{mesh: 1, index: 0, weight: 100}]}]}},
};

for (const [name, extension] of Object.entries(avatars)) {
  test(`the expression aa of ${name} moves as before, and lights the teeth`, async () => {
    const model = face();
    model.json.nodes.push({name: 'twin', mesh: 1, translation: [0, -5, 0]});
    model.json.scenes[0].nodes.push(3);
    Object.assign(model.json, {extensionsUsed: [name], extensions: {[name]: extension}});
    const say = (gltf) => {
      gltf.userData.vrmExpressionManager.setValue('aa', 1);
      gltf.userData.vrmExpressionManager.update();
      return positionsOf(gltf);
    };
    await assertUnchanged(model, say);
    const gltf = await load(bake(model, 'color'));
    const teeth = gltf.scene.getObjectByName('teeth');
    assert.ok(redOf(teeth) < 0.05);
    say(gltf);
    assert.ok(redOf(teeth) > 0.8);
  });
}
