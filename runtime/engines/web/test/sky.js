// A panorama with a soft key light from the upper left, for the tests of each engine.
import { writeFileSync } from "node:fs";

const [WIDTH, HEIGHT] = [128, 64];

/** Writes a Radiance file, laid out as gloam reads it. The light is turned about +Y by `degrees`. */
export function writeSky(path, degrees = 0, { key: [x, y, z] = [-0.3, 0.648, 0.7], sharpness = 4, power = 2 } = {}) {
  const turn = degrees * Math.PI / 180;
  const key = [x * Math.cos(turn) + z * Math.sin(turn), y, z * Math.cos(turn) - x * Math.sin(turn)];
  const pixels = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) => {
    const [longitude, polar] = [((pixel % WIDTH + 0.5) / WIDTH - 0.5) * 2 * Math.PI, (Math.floor(pixel / WIDTH) + 0.5) / HEIGHT * Math.PI];
    const direction = [Math.sin(polar) * Math.sin(longitude), Math.cos(polar), -Math.sin(polar) * Math.cos(longitude)];
    const radiance = 0.15 + power * Math.exp(sharpness * (direction.reduce((sum, entry, axis) => sum + entry * key[axis], 0) - 1));
    const exponent = Math.floor(Math.log2(radiance)) + 1;
    const mantissa = Math.floor(256 * radiance / 2 ** exponent);
    return [mantissa, mantissa, mantissa, 128 + exponent];
  });
  // Each channel of a row is one literal run.
  const rows = Array.from({ length: HEIGHT }, (_, row) =>
    [2, 2, 0, WIDTH, ...[0, 1, 2, 3].flatMap((channel) => [WIDTH, ...pixels.slice(row * WIDTH, (row + 1) * WIDTH).map((pixel) => pixel[channel])])]);
  writeFileSync(path, Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${HEIGHT} +X ${WIDTH}\n`), Buffer.from(rows.flat())]));
  return path;
}
