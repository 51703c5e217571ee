// Depth only. A blended surface casts a shadow where its alpha is at least 0.5, and hides other
// blended layers where it is nearly solid.
#include "gloam/material.glsl"

#ifdef NEARLY_SOLID
const float least_alpha = 0.95;
#else
const float least_alpha = 0.5;
#endif

void main() {
#if defined(ALPHA_MASK) || defined(ALPHA_BLEND)
  if (base_color().a < least_alpha)
    discard;
#endif
}
