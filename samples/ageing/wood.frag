// Varnished wood that fades to grey in the open and rots in the damp.
#include "ageing.glsl"

out vec4 result;

// The growth rings: from 0 in earlywood to 1 in latewood. The trunk runs along Y.
float growth_ring() {
  vec3 point = grain * rest_position;
  float radius = length(point.xz + vec2(3.0, 9.0)) + 1.2 * rough_noise(point * vec3(0.6, 0.12, 0.6));
  return pow(0.5 + 0.5 * sin(11.0 * radius), 2.0);
}

void main() {
  float ring = growth_ring();
  float faded = weathering();
  vec3 fresh = mix(vec3(0.42, 0.19, 0.06), vec3(0.2, 0.07, 0.02), ring);
  vec3 grey = mix(vec3(0.36, 0.34, 0.3), vec3(0.16, 0.15, 0.13), ring);
  Finish wood = finish_of(mix(fresh, grey, faded), 0.0, mix(0.25, 0.95, faded));
  Finish rot = finish_of(vec3(0.04, 0.05, 0.02) * (1.5 - ring), 0.0, 1.0);

  // The soft wood wears away first.
  vec3 n = raised_normal(bumped_normal(), 0.03 * faded * ring / grain);
  float rotten = smoothstep(0.0, 0.3, age - reveal_age());
  result = vec4(lit_surface(mix_finishes(wood, rot, rotten), n), 1.0);
}
