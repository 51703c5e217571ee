// One target's weighted delta for one vertex. Additive blending sums the targets.
#include "gloam/occlusion.glsl"
#include "gloam/tiles.glsl"

uniform samplerBuffer deltas;
uniform float weight;

flat in int first_texel;

layout(location = 0) out vec4 first_sum;
layout(location = 1) out vec4 second_sum;

void main() {
  ivec2 within = ivec2(gl_FragCoord.xy) & (tile_side - 1);
  int texel = first_texel + 2 * (within.y * tile_side + within.x);
  first_sum = weighted_delta(texelFetch(deltas, texel), weight);
  second_sum = weighted_delta(texelFetch(deltas, texel + 1), weight);
}
