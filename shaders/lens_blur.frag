// Blurs one depth-of-field layer and composites it over those behind it.
//
// Sums are normalised by the fraction of taps that no nearer layer hides, which extrapolates a
// layer behind its occluders.
#include "gloam/lens.glsl"
#include "gloam/sampling.glsl"

uniform sampler2D layer_light;
uniform sampler2D layer_weights;

layout(location = 0, index = 0) out vec4 result;
layout(location = 0, index = 1) out vec4 cover;

const int tap_count = 16;

// The layer's mean radius around this pixel: first over the widest footprint, then over the
// footprint that this gives. Negative if none of the layer is near.
float layer_radius() {
  float max_radius = min(radius_of(abs(layer) + 1.0), circle.z);
  vec4 wide = textureLod(layer_weights, screen_uv, log2(2.0 * max_radius));
  if (wide.w <= 0.0)
    return -1.0;
  float level = log2(max(2.0 * wide.z / wide.w, 1.0));
  vec4 near = textureLod(layer_weights, screen_uv, level) + 0.01 * wide;
  return near.z / near.w;
}

void main() {
  float radius = layered ? layer_radius() : abs(pixel_radius());
  vec4 light = vec4(0.0);
  vec2 weights = vec2(0.0);

  // Each tap reads the mip level whose texels fill its part of the disc. That level is itself a
  // blur, of variance texel^2 / 4 an axis against the disc's radius^2 / 4, so the disc shrinks.
  float texel = radius * sqrt(pi / float(tap_count));
  float disc_radius = sqrt(max(radius * radius - texel * texel - 0.25, 0.0));
  float level = log2(max(0.85 * texel, 1.0)); // Mixing two levels widens the blur a little.
  int taps = radius < 0.0 ? 0 : (disc_radius > 0.0 ? tap_count : 1);
  for (int tap = 0; tap < taps; ++tap) {
    // In opposite pairs, so that an even gradient comes through without the jitter's noise.
    vec2 offset = (tap % 2 == 0 ? disc_radius : -disc_radius) * disc_tap(tap / 2, tap_count / 2);
    vec2 there = screen_uv + offset / vec2(textureSize(layer_light, 0));
    light += textureLod(layer_light, there, level) / float(taps);
    weights += textureLod(layer_weights, there, level).xy / float(taps);
  }

  // Where nearer layers hide the whole disc, ever coarser levels fill the hole.
  float weight = 1.0;
  for (level += 1.5; weights.y < 0.05 * weight && level < log2(8.0 * circle.z); level += 1.5) {
    weight *= 0.25;
    light += weight * textureLod(layer_light, screen_uv, level);
    weights += weight * textureLod(layer_weights, screen_uv, level).xy;
  }
  result = light / max(weights.y, 1e-12);
  cover = vec4(weights.x / max(weights.y, 1e-12));
}
