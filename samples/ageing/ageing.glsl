// Shared by the ageing materials, after NVIDIA's "Time Machine" demo. Age is the only parameter: a
// reveal map gives the age at which each point corrodes, and a velocity map how fast it fades.
#include "gloam/finish.glsl"
#include "gloam/surface.glsl"
#include "noise.glsl"

// The rest pose's, so that rust stays where it is while the character moves.
centroid in float rest_occlusion;
in vec3 rest_position;

uniform float age = 0.5;    // 0 is new, 1 is a wreck.
uniform float grain = 14.0; // Patches across the model's radius.

uniform sampler2D reveal_map;
uniform Placement reveal_placement;
uniform sampler2D velocity_map;
uniform Placement velocity_placement;

// The age at which this point corrodes. Without a map, occluded points go first.
float reveal_age() {
#ifdef HAS_REVEAL_MAP
  return texture(reveal_map, placed(reveal_placement)).r;
#else
  return 0.05 + rest_occlusion * (0.25 + 1.3 * rough_noise(grain * rest_position));
#endif
}

// From 0 to 1: how far the gradual changes have gone. Sun and rain reach open faces first.
float weathering() {
#ifdef HAS_VELOCITY_MAP
  float velocity = texture(velocity_map, placed(velocity_placement)).r;
#else
  float velocity = rest_occlusion * rest_occlusion;
#endif
  return clamp(1.2 * age * velocity, 0.0, 1.0);
}

// From 0 to 1 as the point corrodes, given `age - reveal_age()`.
float turned(float since) {
  return smoothstep(0.0, 0.025, since);
}

// Fresh rust is orange, and darkens.
vec3 rust_color(float since) {
  const vec3 table[4] = vec3[](vec3(0.36, 0.12, 0.025), vec3(0.2, 0.055, 0.015),
                               vec3(0.11, 0.035, 0.015), vec3(0.06, 0.025, 0.015));
  float index = clamp(5.0 * since, 0.0, 2.999);
  float speckle = 0.5 + rough_noise(5.0 * grain * rest_position);
  return speckle * mix(table[int(index)], table[int(index) + 1], fract(index));
}

// The normal of the surface raised by `height`, in the units of rest_position. The slope comes
// from the neighbouring pixels' heights, so it needs no tangents.
vec3 raised_normal(vec3 n, float height) {
  vec3 right = dFdx(scene_position);
  vec3 up = dFdy(scene_position);
  height *= length(right) / max(length(dFdx(rest_position)), 1e-20);
  float area = dot(n, cross(right, up));
  vec3 slope = dFdx(height) * cross(up, n) + dFdy(height) * cross(n, right);
  return abs(area) > 0.0 ? normalize(n - slope / area) : n;
}

// Layers are chosen before lighting, so lighting is evaluated once.
Finish mix_finishes(Finish a, Finish b, float t) {
  return Finish(mix(a.albedo, b.albedo, t), mix(a.reflectance, b.reflectance, t),
                mix(a.roughness, b.roughness, t));
}

vec3 lit_surface(Finish finish, vec3 n) {
  return lit(finish, smooth_normal(), n, normalize(to_eye), occlusion);
}
