#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace gloam {

/// Signed integers, which times `scale` stand for floats.
template <class Number>
struct Quantised {
  std::vector<Number> numbers{};
  double scale = 0.0;
};

/// The value of largest magnitude takes the whole range.
template <class Number>
[[nodiscard]] Quantised<Number> quantise(std::span<const float> values) {
  float largest = 0.0F;
  for (const float value : values)
    largest = std::max(largest, std::abs(value));
  Quantised<Number> rounded{.scale = double{largest} / std::numeric_limits<Number>::max()};
  rounded.numbers.reserve(values.size());
  for (const float value : values)
    rounded.numbers.push_back(
        static_cast<Number>(largest > 0.0F ? std::lround(value / rounded.scale) : 0));
  return rounded;
}

} // namespace gloam
