#pragma once

#include <gloam/material.hpp>

#include <algorithm>

namespace gloam {

/// Wraps an integer texel coordinate into the range 0 to `size` - 1.
[[nodiscard]] inline int wrapped(int texel, int size, Wrap wrap) {
  if (wrap == Wrap::clamp || (texel >= 0 && texel < size))
    return std::clamp(texel, 0, size - 1);
  const int period = wrap == Wrap::mirror ? 2 * size : size;
  const int phase = (texel % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

} // namespace gloam
