// From linear radiance to display values: bloom, exposure, tone mapping, sRGB, grading.
#include "gloam/sampling.glsl"

in vec2 screen_uv;

uniform sampler2D picture;
uniform sampler2D haze;
uniform mat4 grading;
uniform float look_haze;
uniform float look_exposure;
uniform float look_tone_map;

out vec4 result;

// A narrow and a wide blur, each a fixed fraction of the image's height.
vec3 bloom() {
  int level = int(max(round(log2(float(textureSize(haze, 0).y) / 128.0)), 0.0));
  return 0.5 * (bicubic(haze, screen_uv, level) + bicubic(haze, screen_uv, level + 2)).rgb;
}

// Reinhard's curve r / (r + k), for each channel: highlights roll off toward white. r adds
// contrast, but has a linear toe that keeps detail in a mouth; k keeps mid grey fixed.
vec3 tone_mapped(vec3 light) {
  const float grey = 0.18;
  const float k = grey * (0.25 + sqrt(grey)) * (1.0 / grey - 1.0);
  vec3 r = light * (0.25 + sqrt(light));
  return r / (r + k);
}

vec3 to_srgb(vec3 linear) {
  return mix(12.92 * linear, 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, linear));
}

void main() {
  vec4 covered = texelFetch(picture, ivec2(screen_uv * vec2(textureSize(picture, 0))), 0);
  float alpha = min(covered.a, 1.0);
  vec3 light = (covered.rgb / max(alpha, 1e-4) + look_haze * bloom()) * exp2(look_exposure);
  vec3 shown = to_srgb(mix(min(light, 1.0), tone_mapped(light), look_tone_map));
  shown = (grading * vec4(shown, 1.0)).rgb;
  shown += (pixel_jitter() - 0.5) * 0.9 / 255.0; // Dither, against banding.
  result = vec4(clamp(shown, 0.0, 1.0), 1.0) * alpha;
}
