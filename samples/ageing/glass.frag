// Glass that fogs, and gathers grime in its corners.
#pragma gloam blend
#include "ageing.glsl"

out vec4 result;

void main() {
  float fog = weathering() * (0.3 + 0.7 * rough_noise(0.5 * grain * rest_position));
  float grime = 0.9 * smoothstep(0.0, 0.3, age - reveal_age());
  float opacity = mix(fog, 1.0, grime);
  vec3 film = mix(vec3(0.5, 0.55, 0.52), vec3(0.09, 0.07, 0.04), grime);

  // The result is premultiplied: the film counts by its opacity, the reflection in full.
  Finish glass = Finish(film * opacity, vec3(0.08), mix(0.03, 0.8, opacity));
  vec3 n = bumped_normal();
  float mirrored = reflected_share(glass, abs(dot(n, normalize(to_eye)))).g;
  result = vec4(lit_surface(glass, n), mix(opacity, 1.0, mirrored));
}
