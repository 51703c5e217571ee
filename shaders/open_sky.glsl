// Directional occlusion, for bakes with bent normals or spherical harmonics.
//
// Three bands of harmonics are quadratic polynomials in the direction d. So visibility is stored as
// its first and second moments, the means of d and d d^T, which rotate with the skin as a vector
// and a matrix.

// The mean of d d^T over a whole, cosine-weighted hemisphere. The mean of d is 2/3 of `axis`.
mat3 hemisphere_spread(vec3 axis) {
  return 0.25 * (mat3(1.0) + outerProduct(axis, axis));
}

// A bent normal alone is modelled as a cone, which narrows from a hemisphere to a ray as the bent
// normal's length goes from 2/3 to 1. `along` is the mean squared cosine in it.
mat3 cone_spread(vec3 bent) {
  float size = length(bent);
  float along = size * size + 0.5 * (1.0 - size) * (1.0 - size);
  vec3 axis = bent / max(size, 1e-6);
  return mat3(0.5 * (1.0 - along)) + (1.5 * along - 0.5) * outerProduct(axis, axis);
}

// The fraction of a specular lobe about `reflection` that lies in a visibility cone.
float share_in_cone(vec3 axis, float half_angle, vec3 reflection, float roughness) {
  float edge = 0.3 + roughness;
  return smoothstep(-edge, edge, half_angle - acos(clamp(dot(axis, reflection), -1.0, 1.0)));
}
