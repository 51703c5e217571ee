// The panorama behind the character, or a plain colour that no debug view uses.
#include "gloam/sampling.glsl"

in vec2 screen_uv;

uniform bool plain;
uniform sampler2D gloam_panorama;
uniform mat3 gloam_to_panorama;
uniform mat4 gloam_projection;
uniform mat4 gloam_scene_to_view;
uniform float look_light;
uniform float look_background_blur;

out vec4 result;

vec3 panorama() {
  vec2 slope = (screen_uv * 2.0 - 1.0) / vec2(gloam_projection[0].x, gloam_projection[1].y);
  vec3 ray = gloam_to_panorama * normalize(vec3(slope, -1.0) * mat3(gloam_scene_to_view));
  vec2 texel = vec2(0.5 + atan(ray.x, -ray.z) / (2.0 * pi), acos(clamp(ray.y, -1.0, 1.0)) / pi);
  // At full blur the panorama is 32 texels wide.
  float blurriest = max(log2(float(textureSize(gloam_panorama, 0).x) / 32.0), 0.0);
  float level = look_background_blur * blurriest;
  return mix(bicubic(gloam_panorama, texel, int(level)),
             bicubic(gloam_panorama, texel, int(level) + 1), fract(level)).rgb;
}

void main() {
  result = vec4(plain ? vec3(0.15, 0.18, 0.25) : look_light * panorama(), 1.0);
}
