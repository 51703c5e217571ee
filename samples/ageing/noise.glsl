// Solid noise, so that a model needs no UVs to age.

// In [0, 1) for each corner of the integer grid: multiply, fold and multiply again.
float corner_value(ivec3 corner) {
  uvec3 bits = uvec3(corner) * uvec3(0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du);
  uint mixed = bits.x ^ bits.y ^ bits.z;
  mixed = (mixed ^ mixed >> 15u) * 0x27D4EB2Fu;
  return float(mixed >> 8u) / 16777216.0;
}

// In [0, 1], with features about 1 apart.
float smooth_noise(vec3 point) {
  ivec3 cell = ivec3(floor(point));
  vec3 t = smoothstep(0.0, 1.0, fract(point));
  float sum = 0.0;
  for (int index = 0; index < 8; ++index) {
    ivec3 corner = ivec3(index, index >> 1, index >> 2) & 1;
    vec3 share = mix(1.0 - t, t, vec3(corner));
    sum += share.x * share.y * share.z * corner_value(cell + corner);
  }
  return sum;
}

// The same with finer detail on top. Each octave is turned, to hide the grid.
float rough_noise(vec3 point) {
  const mat3 finer = 2.3 / 3.0 * mat3(2, 2, -1, -1, 2, 2, 2, -1, 2);
  point = finer * point;
  return 0.5 * smooth_noise(point / 2.3) + 0.3 * smooth_noise(finer * point / 2.3) +
         0.2 * smooth_noise(finer * finer * point / 1.5);
}
