// What the rules of vertex.rules can use. "Scene" space is the world, moved to gloam_origin.
#include "gloam/occlusion.glsl"
#include "gloam/tiles.glsl"

layout(location = 0) in vec3 stored_position;
layout(location = 1) in vec4 stored_normal; // Occlusion in w.
layout(location = 2) in vec4 stored_tangent;
layout(location = 3) in vec2 stored_uv;
layout(location = 4) in vec4 stored_color;
layout(location = 5) in vec2 stored_second_uv;
layout(location = 6) in float stored_correction;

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
uniform vec3 gloam_occlusion_shares; // Of the rest value, the deltas and the correction.

uniform samplerBuffer gloam_joints;     // Three rows a joint.
uniform samplerBuffer gloam_influences; // (joint, weight), heaviest first.
uniform int gloam_influence_count;

mat4x3 accumulated_matrix() {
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
  vec3 most = max(abs(m[0]), max(abs(m[1]), abs(m[2])));
  return m / max(max(most.x, most.y), max(most.z, 1e-30));
}

float handedness(mat3 m) {
  return dot(m[0], cross(m[1], m[2])) < 0.0 ? -1.0 : 1.0;
}

// The cofactor matrix is the inverse transpose times the determinant.
vec3 turned_normal(mat3 m, vec3 normal) {
  vec3 turned = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * normal;
  return turned == vec3(0.0) ? normal : normalize(turned) * handedness(m);
}

vec4 turned_tangent(mat3 m, vec4 tangent, vec3 normal) {
  vec3 turned = m * tangent.xyz;
  turned -= normal * dot(normal, turned);
  return vec4(turned * inversesqrt(max(dot(turned, turned), 1e-30)), tangent.w * handedness(m));
}

float chosen_occlusion(float delta) {
  return blended_occlusion(
      1.0 + dot(gloam_occlusion_shares, vec3(stored_normal.w - 1.0, delta, stored_correction)));
}
