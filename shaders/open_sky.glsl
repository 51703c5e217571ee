// Lighting by where the sky is open, for bakes with bent normals or spherical harmonics.
//
// Three bands of harmonics are polynomials of the second degree in the direction d. So the open sky
// comes as two means over it, of d and of d d^T, which turn with the skin as a vector and a matrix.

// The mean of d d^T over a whole, cosine-weighted hemisphere. The mean of d is 2/3 of `axis`.
mat3 hemisphere_spread(vec3 axis) {
  return 0.25 * (mat3(1.0) + outerProduct(axis, axis));
}

// A bent normal alone is taken for a cone, which narrows from a hemisphere to a ray as the bent
// normal's length goes from 2/3 to 1. `along` is the mean squared cosine in it.
mat3 cone_spread(vec3 bent) {
  float size = length(bent);
  float along = size * size + 0.5 * (1.0 - size) * (1.0 - size);
  vec3 axis = bent / max(size, 1e-6);
  return mat3(0.5 * (1.0 - along)) + (1.5 * along - 0.5) * outerProduct(axis, axis);
}

// Of a cone of sky, the share of a lobe about `reflection` that falls in it.
float share_in_cone(vec3 axis, float half_angle, vec3 reflection, float roughness) {
  float edge = 0.3 + roughness;
  return smoothstep(-edge, edge, half_angle - acos(clamp(dot(axis, reflection), -1.0, 1.0)));
}
