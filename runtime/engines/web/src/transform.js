// Affine transforms as twelve numbers: four columns of three.

export const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** Copies a 4 x 4 matrix without its last row.
 * @template {Float32Array | number[]} T @param {ArrayLike<number>} matrix @param {T} transforms @returns {T} */
export function copyAffine(matrix, transforms, first = 0) {
  for (let entry = 0; entry < 12; ++entry) transforms[first + entry] = matrix[entry + Math.floor(entry / 3)];
  return transforms;
}

/** @param {number[]} translation @param {number[]} rotation A unit quaternion. @param {number[]} scale */
export function compose(translation, [x, y, z, w], scale) {
  const columns = [
    1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w),
    2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w),
    2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y),
  ];
  return [...columns.map((entry, index) => entry * scale[Math.floor(index / 3)]), ...translation];
}

/** @param {ArrayLike<number>} a @param {ArrayLike<number>} b */
export function multiply(a, b) {
  return IDENTITY.map((_, entry) => {
    const row = entry % 3;
    const column = entry - row;
    return a[row] * b[column] + a[3 + row] * b[column + 1] + a[6 + row] * b[column + 2] + (entry >= 9 ? a[entry] : 0);
  });
}

/** @param {ArrayLike<number>} m */
export function invert(m) {
  /** @param {number} row @param {number} column */
  const at = (row, column) => m[3 * (column % 3) + (row % 3)];
  /** @param {number} row @param {number} column */
  const cofactor = (row, column) => at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
  const axes = [0, 1, 2];
  const determinant = axes.reduce((sum, row) => sum + at(row, 0) * cofactor(row, 0), 0);
  const linear = axes.flatMap((column) => axes.map((row) => cofactor(column, row) / determinant));
  return [...linear, ...axes.map((row) => -axes.reduce((sum, column) => sum + linear[3 * column + row] * m[9 + column], 0))];
}
