// Only depth is kept. A blended surface casts a shadow where it is more than half there.
#include "gloam/material.glsl"

void main() {
#if defined(ALPHA_MASK) || defined(ALPHA_BLEND)
  if (base_color().a < 0.5)
    discard;
#endif
}
