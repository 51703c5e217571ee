// Colour-shifting paint that oxidises, blisters and rusts.
#include "ageing.glsl"

uniform float shine = 14.0; // The s of (N.H)^s.

uniform sampler2D shift_map;   // A table with N.L across it and N.H up it, such as 64 x 64.
uniform sampler2D blister_map; // The heights left, right, above and below, in one texel.
uniform Placement blister_placement;

out vec4 result;

vec3 shift_table(float n_dot_l, float n_dot_h) {
#ifdef HAS_SHIFT_MAP
  vec2 edge = 0.5 / vec2(textureSize(shift_map, 0));
  return textureLod(shift_map, clamp(vec2(n_dot_l, 1.0 - n_dot_h), edge, 1.0 - edge), 0.0).rgb;
#else
  // A table of two by two: violet and teal away from the highlight, rose and gold within it.
  return mix(mix(vec3(0.5, 0.05, 0.9), vec3(0.0, 0.8, 0.7), n_dot_l),
             mix(vec3(0.9, 0.1, 0.4), vec3(1.0, 0.75, 0.3), n_dot_l), pow(n_dot_h, 16.0));
#endif
}

vec3 color_shift(vec3 n) {
  float n_dot_h = max(dot(n, normalize(gloam_main_light + normalize(to_eye))), 0.0);
  return shift_table(max(dot(n, gloam_main_light), 0.0), n_dot_h) * pow(n_dot_h, shine);
}

// Blisters swell in the last while before the paint breaks, and leave the rust pitted.
vec3 blistered_normal(float since) {
  float growth = smoothstep(-0.2, 0.0, since) * min(5.0 * age, 1.0);
#ifdef HAS_BLISTER_MAP
  vec4 heights = growth * texture(blister_map, placed(blister_placement));
  return tilted_normal(4.0 * vec2(heights.r - heights.g, heights.a - heights.b));
#else
  float blister = smoothstep(0.5, 0.95, smooth_noise(5.0 * grain * rest_position));
  return raised_normal(bumped_normal(), growth * blister * 0.03 / grain);
#endif
}

void main() {
  float since = age - reveal_age();
  float oxidised = weathering();
  vec3 n = blistered_normal(since);

  vec3 color = base_color().rgb;
  vec3 chalk = mix(color, vec3(0.42, 0.4, 0.36), 0.55);
  Finish paint = finish_of(mix(color, chalk, oxidised), 0.0, mix(0.12, 0.85, oxidised));
  paint.albedo = mix(paint.albedo, color_shift(n), 0.35 * (1.0 - oxidised));

  Finish rust = finish_of(rust_color(since), 0.0, 0.95);
  result = vec4(lit_surface(mix_finishes(paint, rust, turned(since)), n), 1.0);
}
