import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inRepository = (path) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

const folder = mkdtempSync(join(tmpdir(), "gloam-web-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
export const temporary = (name) => join(folder, name);

/** Runs one of gloam's programs, which must be on the PATH. */
export const run = (program, ...words) =>
  execFileSync(program, words, { encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });

/** What `gloam values` prints, surface by surface. */
export function printedSurfaces(file, ...flags) {
  const surfaces = [];
  for (const row of run("gloam", "values", file, ...flags).trim().split("\n").slice(1)) {
    const cells = row.split(",");
    if (cells.at(-5) === "0") surfaces.push({ node: cells[0], primitive: Number(cells.at(-6)), values: [] });
    surfaces.at(-1).values.push(Number(cells.at(-1)));
  }
  return surfaces;
}

export const printedValues = (...words) => printedSurfaces(...words).flatMap(({ values }) => values);

/** In the conformance vectors an unnamed weight is 0, and not the file's default. */
export const evaluateCase = (bake, { weights, joints, clips, hidden }) =>
  bake.evaluate({ weights: bake.targets.map((name) => weights[name] ?? 0), joints, clips, hidden: hidden && Uint8Array.from(hidden) });

export function largestDifference(one, other) {
  assert.equal(one.length, other.length);
  return one.reduce((most, value, index) => Math.max(most, Math.abs(value - other[index])), 0);
}

export function assertNear(actual, expected, tolerance = 5e-4) {
  const difference = largestDifference(actual, expected);
  assert.ok(difference <= tolerance, `they differ by ${difference}`);
}

/** What is written to console.warn during a test. */
export function warningsOf(context) {
  const warnings = [];
  context.mock.method(console, "warn", (text) => warnings.push(text));
  return warnings;
}
