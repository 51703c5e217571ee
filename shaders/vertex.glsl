// Inputs and functions for the rules of vertex.rules. Scene space is world space relative to
// gloam_origin.
#include "gloam/occlusion.glsl"
#include "gloam/open_sky.glsl"
#include "gloam/tiles.glsl"

layout(location = 0) in vec3 stored_position;
layout(location = 1) in vec4 stored_normal; // Occlusion in w.
layout(location = 2) in vec4 stored_tangent;
layout(location = 3) in vec2 stored_uv;
layout(location = 4) in vec4 stored_color;
layout(location = 5) in vec2 stored_second_uv;
layout(location = 6) in float stored_correction;
layout(location = 7) in mat2x4 stored_further_uvs;
layout(location = 9) in vec3 stored_ambient;
layout(location = 10) in vec4 stored_tilt; // Occlusion in w, or -1 if the bake has no light.
layout(location = 11) in vec3 stored_map_place;

uniform vec3 gloam_origin;
uniform vec3 gloam_eye;
uniform mat4 gloam_model;
uniform mat4 gloam_model_to_view;
uniform mat4 gloam_model_to_clip;
uniform mat4 gloam_model_to_rest;
uniform mat4 gloam_scene_to_view;
uniform mat4 gloam_scene_to_clip;
uniform mat4 gloam_projection;

uniform sampler2D gloam_position_deltas;
uniform sampler2D gloam_normal_deltas;
uniform vec3 gloam_occlusion_weights; // Of the rest value, the deltas and the correction.

// Moments of visibility, in two vec4 a vertex: (x, y, z, xx - 1/3) and (xy, yz, xz, yy - 1/3).
uniform samplerBuffer gloam_rest_moments;
uniform sampler2D gloam_first_moment_deltas;
uniform sampler2D gloam_second_moment_deltas;
uniform bool gloam_has_harmonics;
uniform float look_directional;

uniform samplerBuffer gloam_joints;     // Three rows a joint.
uniform samplerBuffer gloam_influences; // (joint, weight), heaviest first.
uniform int gloam_influence_count;

mat4x3 skinning_matrix() {
  mat3x4 rows = mat3x4(0.0);
  for (int index = 0; index < gloam_influence_count; ++index) {
    vec2 influence = texelFetch(gloam_influences, gl_VertexID * gloam_influence_count + index).xy;
    if (influence.y == 0.0)
      break;
    int row = 3 * int(influence.x);
    rows += influence.y * mat3x4(texelFetch(gloam_joints, row), texelFetch(gloam_joints, row + 1),
                                 texelFetch(gloam_joints, row + 2));
  }
  return transpose(rows);
}

// With its largest entry 1, so that products of entries stay in range at any scale.
mat3 unit_scale(mat3 m) {
  vec3 largest = max(abs(m[0]), max(abs(m[1]), abs(m[2])));
  return m / max(max(largest.x, largest.y), max(largest.z, 1e-30));
}

float handedness(mat3 m) {
  return dot(m[0], cross(m[1], m[2])) < 0.0 ? -1.0 : 1.0;
}

// The cofactor matrix is the inverse transpose times the determinant.
vec3 transform_normal(mat3 m, vec3 normal) {
  vec3 transformed = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * normal;
  return transformed == vec3(0.0) ? normal : normalize(transformed) * handedness(m);
}

vec4 transform_tangent(mat3 m, vec4 tangent, vec3 normal) {
  vec3 transformed = m * tangent.xyz;
  transformed -= normal * dot(normal, transformed);
  return vec4(transformed * inversesqrt(max(dot(transformed, transformed), 1e-30)),
              tangent.w * handedness(m));
}

float chosen_occlusion(float delta) {
  return blended_occlusion(
      1.0 + dot(gloam_occlusion_weights, vec3(stored_normal.w - 1.0, delta, stored_correction)));
}

// The columns made orthonormal, x first.
mat3 rotation_in(mat3 m) {
  vec3 normal = cross(m[0], m[1]);
  if (normal == vec3(0.0))
    return mat3(1.0);
  vec3 x = normalize(m[0]);
  vec3 z = normalize(normal);
  return mat3(x, cross(z, x), z * handedness(m));
}

// The rotation of the moments: the skin's and, where the targets' deltas are left out, also the
// shortest arc from the rest normal to the morphed one (Rodrigues' formula).
mat3 moment_rotation(mat3 m, vec3 morphed) {
  vec3 k = cross(stored_normal.xyz, morphed) * (1.0 - gloam_occlusion_weights.y);
  mat3 skew = mat3(0.0, k.z, -k.y, -k.z, 0.0, k.x, k.y, -k.x, 0.0);
  float cosine = dot(stored_normal.xyz, morphed);
  return rotation_in(m) * (mat3(1.0) + skew + skew * skew / max(1.0 + cosine, 1e-3));
}

mat2x4 rest_moments() {
  return mat2x4(texelFetch(gloam_rest_moments, 2 * gl_VertexID),
                texelFetch(gloam_rest_moments, 2 * gl_VertexID + 1));
}

mat2x4 moment_deltas() {
  ivec2 texel = vertex_texel(gl_VertexID);
  return mat2x4(texelFetch(gloam_first_moment_deltas, texel, 0),
                texelFetch(gloam_second_moment_deltas, texel, 0));
}

// Normalises the moments and rotates them to world space. Near zero occlusion the division is
// ill-conditioned, so they fade to those of the hemisphere about the normal `n`.
void normalize_moments(mat2x4 sums, float open, mat3 rotation, vec3 n, out vec3 bent,
                       out mat3 spread) {
  float confidence = look_directional * gloam_occlusion_weights.x * smoothstep(0.0, 0.02, open);
  mat2x4 means = sums / max(max(open, length(sums[0].xyz)), 1e-6);
  mat3 second = mat3(1.0 / 3.0) + mat3(means[0].w, means[1].x, means[1].z,
                                       means[1].x, means[1].w, means[1].y,
                                       means[1].z, means[1].y, -means[0].w - means[1].w);
  if (!gloam_has_harmonics)
    second = cone_spread(means[0].xyz);
  bent = mix(2.0 / 3.0 * n, rotation * means[0].xyz, confidence);
  spread = (1.0 - confidence) * hemisphere_spread(n) +
           confidence * rotation * second * transpose(rotation);
}
