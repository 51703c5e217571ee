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
  // The rows of the inverse are the cross products of the columns, over the determinant.
  const linear = [
    m[4] * m[8] - m[5] * m[7], m[7] * m[2] - m[8] * m[1], m[1] * m[5] - m[2] * m[4],
    m[5] * m[6] - m[3] * m[8], m[8] * m[0] - m[6] * m[2], m[2] * m[3] - m[0] * m[5],
    m[3] * m[7] - m[4] * m[6], m[6] * m[1] - m[7] * m[0], m[0] * m[4] - m[1] * m[3],
  ];
  const determinant = m[0] * linear[0] + m[1] * linear[3] + m[2] * linear[6];
  for (let entry = 0; entry < 9; ++entry) linear[entry] /= determinant;
  for (let row = 0; row < 3; ++row) linear.push(-(linear[row] * m[9] + linear[3 + row] * m[10] + linear[6 + row] * m[11]));
  return linear;
}
