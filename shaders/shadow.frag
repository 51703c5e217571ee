// Depth only. A blended surface casts a shadow where its alpha is at least 0.5.
#include "gloam/material.glsl"

void main() {
#if defined(ALPHA_MASK) || defined(ALPHA_BLEND)
  if (base_color().a < 0.5)
    discard;
#endif
}
