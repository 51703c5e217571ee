// Chrome whose reflection goes from the sharp cube to the dull one, and then corrodes.
#include "ageing.glsl"

out vec4 result;

void main() {
  float since = age - reveal_age();
  float dull = max(weathering(), smoothstep(-0.25, 0.0, since) * age);
  Finish chrome = finish_of(mix(vec3(0.85), vec3(0.5, 0.48, 0.42), dull), 1.0, mix(0.15, 0.7, dull));
  Finish corrosion = finish_of(mix(rust_color(since), vec3(0.1, 0.11, 0.09), 0.4), 0.0, 0.95);

  float pits = turned(since) * smooth_noise(6.0 * grain * rest_position);
  vec3 n = raised_normal(bumped_normal(), -0.03 * pits / grain);
  result = vec4(lit_surface(mix_finishes(chrome, corrosion, turned(since)), n), 1.0);
}
