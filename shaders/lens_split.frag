// Extracts one depth-of-field layer. A pixel is split between the two layers nearest its radius.
#include "gloam/lens.glsl"

uniform sampler2D light;

layout(location = 0) out vec4 split_light;
// x: the weight in this layer. y: the weight in it or behind it. z / w: the mean radius, weighted
// by brightness.
layout(location = 1) out vec4 split_weights;

void main() {
  vec4 color = texelFetch(light, ivec2(gl_FragCoord.xy), 0);
  float radius = pixel_radius();
  float behind = layered ? layer_of(radius) - layer : 0.0;
  float weight = max(1.0 - abs(behind), 0.0);
  float brightness = 1e-4 + min(dot(color.rgb, vec3(1.0 / 3.0)), 4.0);
  split_light = weight * color;
  split_weights =
      vec4(weight, clamp(behind + 1.0, 0.0, 1.0), weight * brightness * vec2(abs(radius), 1.0));
}
