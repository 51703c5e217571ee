// Blurs one layer and lays it over those behind it.
//
// Sums are divided by the share of the taps that no nearer layer hides, which continues a layer
// under what stands in front of it.
#include "gloam/lens.glsl"
#include "gloam/sampling.glsl"

uniform sampler2D layer_light;
uniform sampler2D layer_weights;

layout(location = 0, index = 0) out vec4 result;
layout(location = 0, index = 1) out vec4 cover;

const int tap_count = 16;

// The layer's mean radius about this pixel: over all that could reach it, and then closer in.
// Negative if none of the layer is near.
float layer_radius() {
  float widest = min(radius_of(abs(layer) + 1.0), circle.z);
  vec4 wide = textureLod(layer_weights, place, log2(2.0 * widest));
  if (wide.w <= 0.0)
    return -1.0;
  vec4 near = textureLod(layer_weights, place, log2(max(2.0 * wide.z / wide.w, 1.0))) + 0.01 * wide;
  return near.z / near.w;
}

void main() {
  float radius = layered ? layer_radius() : abs(own_radius());
  vec4 light = vec4(0.0);
  vec2 shares = vec2(0.0);

  // Each tap reads the mip level whose texels fill its part of the disc. That level is itself a
  // blur, of variance texel^2 / 4 an axis against the disc's radius^2 / 4, so the taps draw in.
  float texel = radius * sqrt(pi / float(tap_count));
  float reach = sqrt(max(radius * radius - texel * texel - 0.25, 0.0));
  float level = log2(max(0.85 * texel, 1.0)); // Mixing two levels widens the blur a little.
  int taps = radius < 0.0 ? 0 : (reach > 0.0 ? tap_count : 1);
  for (int tap = 0; tap < taps; ++tap) {
    // In opposite pairs, so that an even gradient comes through without the jitter's noise.
    vec2 offset = (tap % 2 == 0 ? reach : -reach) * disc_tap(tap / 2, tap_count / 2);
    vec2 there = place + offset / vec2(textureSize(layer_light, 0));
    light += textureLod(layer_light, there, level) / float(taps);
    shares += textureLod(layer_weights, there, level).xy / float(taps);
  }

  // Where nearer layers hide the whole disc, ever coarser levels say what is behind them.
  float trust = 1.0;
  for (level += 1.5; shares.y < 0.05 * trust && level < log2(8.0 * circle.z); level += 1.5) {
    trust *= 0.25;
    light += trust * textureLod(layer_light, place, level);
    shares += trust * textureLod(layer_weights, place, level).xy;
  }
  result = light / max(shares.y, 1e-12);
  cover = vec4(shares.x / max(shares.y, 1e-12));
}
