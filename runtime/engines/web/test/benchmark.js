// The time of one evaluation with twelve targets on, in WebAssembly and in native code.
// Usage: node test/benchmark.js FILE.gloam
import { readFileSync, writeFileSync } from "node:fs";
import { openBake } from "../src/index.js";
import { inRepository, run, temporary } from "./helpers.js";

const ROUNDS = 500;
const file = process.argv[2];
const bake = await openBake(readFileSync(file));
const weights = Float32Array.from(bake.targets, (_, index) => (index % 4 === 0 && index < 48 ? 0.6 : 0));
const values = new Float32Array(bake.vertexCount);

writeFileSync(temporary("native.c"), `
#include <gloam/evaluate.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
int main(int argc, char** argv) {
  static uint32_t bytes[1 << 24];
  gloam_bake bake;
  if (argc != 2 || gloam_open(&bake, bytes, fread(bytes, 1, sizeof bytes, fopen(argv[1], "rb")))) return 1;
  const float weights[] = {${weights}};
  const gloam_pose pose = {weights};
  float *scratch = calloc(bake.scratch_floats, 4), *values = calloc(bake.vertex_count, 4);
  const clock_t start = clock();
  for (int round = 0; round < ${ROUNDS}; ++round) gloam_evaluate(&bake, &pose, scratch, values);
  printf("%f", 1e3 * (clock() - start) / CLOCKS_PER_SEC / ${ROUNDS});
}`);
const sources = inRepository("runtime/evaluate");
run("cc", "-O3", "-I", sources, temporary("native.c"), `${sources}/gloam/evaluate.c`, "-o", temporary("native"));
const native = Number(run(temporary("native"), file));

function millisecondsEach() {
  const start = process.cpuUsage();
  for (let round = 0; round < ROUNDS; ++round) bake.evaluate({ weights }, values);
  return process.cpuUsage(start).user / 1000 / ROUNDS;
}
millisecondsEach(); // The first calls run before the optimising compiler has.
const web = millisecondsEach();
console.log(`native ${native.toFixed(3)} ms, WebAssembly ${web.toFixed(3)} ms: ${(web / native).toFixed(1)} times`);
