// The normals and tangents of the surface being drawn, in world space.
#include "gloam/flat.glsl"
#include "gloam/material.glsl"

centroid in vec3 normal;
centroid in float occlusion;
in vec4 tangent;
in vec3 to_eye;

uniform float look_bump;
uniform float look_bump_height;

uniform sampler2D normal_map;
uniform Placement normal_placement;
uniform sampler2D offset_map;
uniform Placement offset_placement;
uniform sampler2D height_map;
uniform Placement height_placement;

// The unit shading normal of the front side, without bump.
vec3 gloam_front_normal() {
#ifdef FLAT_SHADED
  return gloam_face_normal(to_eye);
#else
  return normalize(normal);
#endif
}

// Flipped on the back of a double-sided surface.
vec3 smooth_normal() {
  return (gl_FrontFacing ? 1.0 : -1.0) * gloam_front_normal();
}

// Blinn's bump: N + b.x T + b.y B, where T runs right along the map and B up it.
vec3 tilted_normal(vec2 b) {
  vec3 n = gloam_front_normal();
  vec3 t = tangent.xyz - n * dot(n, tangent.xyz);
  t *= inversesqrt(max(dot(t, t), 1e-12));
  vec3 tilted = normalize(n + b.x * t + b.y * cross(n, t) * sign(tangent.w));
  return gl_FrontFacing ? tilted : -tilted;
}

// The bump vector of a height map: minus its gradient, per unit of UV. v runs down the map.
vec2 downhill(sampler2D heights, vec2 coord) {
  vec2 extent = max(1.0 / vec2(textureSize(heights, 0)), 0.5 * fwidth(coord));
  vec2 across = vec2(extent.x, 0.0);
  vec2 down = vec2(0.0, extent.y);
  return vec2(texture(heights, coord - across).r - texture(heights, coord + across).r,
              texture(heights, coord + down).r - texture(heights, coord - down).r) / (2.0 * extent);
}

// Uses the normal map, or else the offset map, or else the height map: a material with two of them
// holds the same detail twice.
vec3 bumped_normal() {
#if defined(HAS_NORMAL_MAP)
  vec3 stored = texture(normal_map, placed(normal_placement)).xyz * 2.0 - 1.0;
  return tilted_normal(look_bump * material_normal_scale * stored.xy / max(stored.z, 0.05));
#elif defined(HAS_OFFSET_MAP)
  return tilted_normal(look_bump * (texture(offset_map, placed(offset_placement)).xy * 2.0 - 1.0));
#elif defined(HAS_HEIGHT_MAP)
  return tilted_normal(look_bump * look_bump_height * downhill(height_map, placed(height_placement)));
#else
  return smooth_normal();
#endif
}
