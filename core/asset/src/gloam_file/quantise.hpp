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

/// The greatest power of two, up to 1, of which every value is a multiple. It is 0 if that is below
/// `least`.
[[nodiscard]] inline double common_step(std::span<const float> values, double least) {
  double step = 1.0;
  for (const float value : values)
    while (step >= least && std::floor(value / step) != value / step)
      step /= 2;
  return step >= least ? step : 0.0;
}

/// Values that the baker has rounded to a power of two become small integers, which compress well.
/// Otherwise the value of largest magnitude takes the whole range.
template <class Number>
[[nodiscard]] Quantised<Number> quantise(std::span<const float> values) {
  float largest = 0.0F;
  for (const float value : values)
    largest = std::max(largest, std::abs(value));
  Quantised<Number> rounded{.scale = double{largest} / std::numeric_limits<Number>::max()};
  if (largest > 0.0F)
    rounded.scale = std::max(rounded.scale, common_step(values, rounded.scale));
  rounded.numbers.reserve(values.size());
  for (const float value : values)
    rounded.numbers.push_back(
        static_cast<Number>(largest > 0.0F ? std::lround(value / rounded.scale) : 0));
  return rounded;
}

} // namespace gloam
