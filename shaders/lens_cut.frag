// Cuts one layer out of the picture. A pixel is shared between the two layers nearest its radius.
#include "gloam/lens.glsl"

uniform sampler2D light;

layout(location = 0) out vec4 cut_light;
// x: the share in this layer. y: the share in it or behind it.
// z / w: the mean radius, in which a bright point counts for more than the dark around it.
layout(location = 1) out vec4 cut_weights;

void main() {
  vec4 color = texelFetch(light, ivec2(gl_FragCoord.xy), 0);
  float radius = own_radius();
  float behind = layered ? layer_of(radius) - layer : 0.0;
  float share = max(1.0 - abs(behind), 0.0);
  float brightness = 1e-4 + min(dot(color.rgb, vec3(1.0 / 3.0)), 4.0);
  cut_light = share * color;
  cut_weights = vec4(share, clamp(behind + 1.0, 0.0, 1.0), share * brightness * vec2(abs(radius), 1.0));
}
