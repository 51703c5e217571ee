#pragma once

#include "hash.hpp"

#include <numeric>
#include <span>

namespace gloam {

/// A generator whose results, unlike those of <random>'s distributions, are the same with every
/// standard library.
class Random {
public:
  /// Each `stream` of one seed is independent of the others.
  Random(std::uint64_t seed, std::uint64_t stream) : state_(scramble(scramble(seed) ^ stream)) {}

  [[nodiscard]] float between(float low, float high) {
    return low + (high - low) * static_cast<float>(fraction());
  }

  [[nodiscard]] std::size_t below(std::size_t end) { return scramble(state_++) % end; }

  /// A seed for something else.
  [[nodiscard]] std::uint64_t bits() { return scramble(state_++); }

  /// Draws an index with probability proportional to its entry. Returns the size if all are 0.
  [[nodiscard]] std::size_t pick(std::span<const float> probabilities) {
    double left = fraction() * std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
    std::size_t index = 0;
    for (; index < probabilities.size() && left >= probabilities[index]; ++index)
      left -= probabilities[index];
    return index;
  }

private:
  double fraction() { return fraction_of(static_cast<std::uint32_t>(scramble(state_++))); }

  std::uint64_t state_;
};

} // namespace gloam
